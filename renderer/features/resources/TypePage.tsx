import type { KnownType } from '#shared/language/analysis/known-type';
import type { ResourceEntry } from '#shared/manifest/entry';
import { offersTypes } from '#shared/manifest/powershell';
import { formatYaml } from '#shared/text/format-yaml';
import { EMPTY_MAP, type ValueMap } from '#shared/value/value';
import Box from '@mui/material/Box';
import MenuItem from '@mui/material/MenuItem';
import Select from '@mui/material/Select';
import Typography from '@mui/material/Typography';
import { useState, type ReactNode } from 'react';
import { SOURCES, type ListedType } from '../../stores/catalog/type-list';
import { ErrorBoundary } from '../../ui/components/ErrorBoundary';
import { Pane, Row, Spacer } from '../../ui/components/layout';
import { Notice } from '../../ui/components/Notice';
import { FailedView, LoadingView } from '../../ui/components/Placeholders';
import { TabBar } from '../../ui/components/TabBar';
import { Tag } from '../../ui/components/Tag';
import { CodeView } from '../../ui/monaco/CodeView';
import { color, truncated } from '../../ui/theme/tokens';
import { CopyAction } from '../../views/PathText';
import { AdaptedTypesTab } from './AdaptedTypesTab';
import { AddButton } from './AddButton';
import { loadSchema, useBrowser, useSchema, useWhyUnavailable, type TabId } from './browser-store';
import { DetailsTab } from './DetailsTab';
import { InstancesTab } from './InstancesTab';
import { PropertiesTab } from './PropertiesTab';
import { useTypeState } from './trial-store';
import { TryTab } from './TryTab';

interface TypeHeaderProps {
  readonly entry: ResourceEntry;
  readonly versions: readonly KnownType[];
  readonly onPickVersion: (version: string) => void;
  /** Controls, at the far end. */
  readonly children: ReactNode;
}

function TypeHeader({ entry, versions, onPickVersion, children }: TypeHeaderProps) {
  return (
    <Box component="header" sx={{ flex: 'none', px: 1.75, pt: 1.5, pb: 0.5 }}>
      <Row sx={{ flexWrap: 'wrap', gap: 0.75 }}>
        <Typography variant="h2" title={entry.type} sx={truncated}>
          {entry.type}
        </Typography>
        <CopyAction label="Copy the type’s name" text={entry.type} />
        {versions.length > 1 ? (
          <Select
            value={entry.version}
            inputProps={{ 'aria-label': 'Version' }}
            onChange={({ target }) => onPickVersion(target.value)}
            sx={{ flex: 'none', height: 22, fontSize: 12 }}
          >
            {versions.map(({ entry: { version } }) => (
              <MenuItem key={version} value={version}>
                {version}
              </MenuItem>
            ))}
          </Select>
        ) : (
          <Tag title="Version">{entry.version}</Tag>
        )}
        <Tag>{SOURCES[entry.implementation]}</Tag>
        <Spacer />
        {children}
      </Row>
      <Box sx={{ mt: 0.5, maxHeight: 60, overflow: 'auto', overflowWrap: 'anywhere', color: color.muted }}>
        {entry.description}
      </Box>
    </Box>
  );
}

interface Tab {
  readonly id: TabId;
  readonly title: string;
  readonly suits: (entry: ResourceEntry) => boolean;
}

/** Adapters and the engine's own groups work only as a part of a document. */
const isCallable = ({ kind, implementation }: ResourceEntry): boolean =>
  kind !== 'adapter' && implementation !== 'engine';

const TABS: readonly Tab[] = [
  { id: 'offers', title: 'Types', suits: offersTypes },
  { id: 'properties', title: 'Properties', suits: ({ kind }) => kind !== 'adapter' },
  { id: 'try', title: 'Try it', suits: (entry) => isCallable(entry) && entry.capabilities.includes('get') },
  { id: 'instances', title: 'Instances', suits: (entry) => isCallable(entry) && entry.capabilities.includes('export') },
  { id: 'details', title: 'Details', suits: () => true },
  { id: 'manifest', title: 'Manifest', suits: ({ manifestContent }) => manifestContent !== undefined },
];

function WithSchema({
  known,
  children,
}: {
  readonly known: KnownType;
  readonly children: (schema: ValueMap) => ReactNode;
}) {
  const schema = useSchema(known);
  if (schema.status === 'loading') return <LoadingView label="Asking the resource for its schema…" />;
  if (schema.status === 'loaded') return children(schema.value ?? EMPTY_MAP);
  const retry = (): void => loadSchema(known.entry, { retry: true });
  return <FailedView title="The schema could not be read" problems={schema.problems} onRetry={retry} />;
}

function TabView({ tab, known, type }: { readonly tab: TabId; readonly known: KnownType; readonly type: ListedType }) {
  const { entry } = known;
  switch (tab) {
    case 'offers':
      return <AdaptedTypesTab adapter={entry} />;
    case 'properties':
      return <WithSchema known={known}>{(schema) => <PropertiesTab schema={schema} />}</WithSchema>;
    case 'try':
      return <WithSchema known={known}>{(schema) => <TryTab entry={entry} schema={schema} />}</WithSchema>;
    case 'instances':
      return <InstancesTab known={known} />;
    case 'details':
      return <DetailsTab entry={entry} versions={type.versions} />;
    case 'manifest':
      return <CodeView label="Manifest" language="yaml" text={formatYaml(entry.manifestContent ?? EMPTY_MAP)} />;
  }
}

export function TypePage({ type }: { readonly type: ListedType }) {
  const [version, setVersion] = useState<string>();
  const known = type.versions.find(({ entry }) => entry.version === version) ?? type.versions[0];
  const { entry } = known;
  const tabs = TABS.filter(({ suits }) => suits(entry));
  const wanted = useBrowser((browser) => browser.tab);
  const tab = (tabs.find(({ id }) => id === wanted) ?? tabs[0])?.id ?? 'details';
  const whyUnavailable = useWhyUnavailable(entry);
  const { input } = useTypeState(entry);

  return (
    <Pane>
      <TypeHeader entry={entry} versions={type.versions} onPickVersion={setVersion}>
        <AddButton known={known} properties={input} pinsVersion={known !== type.versions[0]} />
      </TypeHeader>
      <TabBar
        label={`About ${entry.type}`}
        tabs={tabs}
        current={tab}
        onChange={(id) => useBrowser.setState({ tab: id })}
      />
      {entry.deprecationMessage !== undefined && <Notice tone="warning">Deprecated: {entry.deprecationMessage}</Notice>}
      {whyUnavailable !== undefined && <Notice tone="muted">Unavailable on this machine. {whyUnavailable}</Notice>}
      <ErrorBoundary key={`${entry.version} ${tab}`}>
        <TabView tab={tab} known={known} type={type} />
      </ErrorBoundary>
    </Pane>
  );
}
