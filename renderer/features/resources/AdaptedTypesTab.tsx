import type { ResourceEntry } from '#shared/manifest/entry';
import { sameType } from '#shared/manifest/type-name';
import AdapterIcon from '@mui/icons-material/PowerOutlined';
import Button from '@mui/material/Button';
import Link from '@mui/material/Link';
import { keyOfType, type ListedType } from '../../stores/catalog/type-list';
import { Detail, Row } from '../../ui/components/layout';
import { EmptyView, FailedView, LoadingView } from '../../ui/components/Placeholders';
import { VirtualList } from '../../ui/components/VirtualList';
import { hairline, truncated } from '../../ui/theme/tokens';
import { loadAdaptedTypes, useBrowser, useListedTypes } from './browser-store';

const keyOf = ({ key }: ListedType): string => key;

export function AdaptedTypesTab({ adapter }: { readonly adapter: ResourceEntry }) {
  const adapted = useBrowser((browser) => browser.adaptedTypes.get(keyOfType(adapter)));
  const types = useListedTypes().filter(({ versions }) =>
    sameType(versions[0].entry.requireAdapter ?? '', adapter.type),
  );
  const load = (): void => loadAdaptedTypes(adapter, { retry: true });
  const go = (selected: string): void =>
    useBrowser.setState(({ openAdapters }) => ({
      selected,
      openAdapters: new Set(openAdapters).add(keyOfType(adapter)),
    }));

  if (!adapted) {
    return (
      <EmptyView
        icon={<AdapterIcon />}
        title="An adapter runs the resources of another technology"
        actions={
          <Button variant="contained" onClick={load}>
            List its types
          </Button>
        }
      >
        Listing them runs the adapter, which can take a while. It changes nothing.
      </EmptyView>
    );
  }
  if (adapted.status === 'loading') return <LoadingView label="Asking the adapter…" />;
  if (adapted.status === 'failed') {
    return <FailedView title="The adapter could not list its types" problems={adapted.problems} onRetry={load} />;
  }
  if (types.length === 0)
    return <EmptyView icon={<AdapterIcon />} title="The adapter offers no types on this machine" />;
  return (
    <VirtualList aria-label="Offered types" items={types} keyOf={keyOf} rowHeight={32}>
      {({ key, versions: [{ entry }] }) => (
        <Row sx={{ height: 32, px: 1.75, gap: 1.5, borderBottom: hairline }}>
          <Link component="button" title={entry.type} sx={truncated} onClick={() => go(key)}>
            {entry.type}
          </Link>
          <Detail title={entry.description}>{entry.description}</Detail>
        </Row>
      )}
    </VirtualList>
  );
}
