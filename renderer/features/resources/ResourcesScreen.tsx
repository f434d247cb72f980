import CheckIcon from '@mui/icons-material/Check';
import RefreshIcon from '@mui/icons-material/Refresh';
import TypesIcon from '@mui/icons-material/WidgetsOutlined';
import Box from '@mui/material/Box';
import Button from '@mui/material/Button';
import Typography from '@mui/material/Typography';
import { loadCatalog, useCatalog } from '../../stores/catalog/catalog-store';
import type { ListedType } from '../../stores/catalog/type-list';
import { DiagnosticList } from '../../ui/components/DiagnosticList';
import { countOf } from '../../ui/components/format';
import { ScreenHeader } from '../../ui/components/Headers';
import { Muted, Pane, Scroll } from '../../ui/components/layout';
import { EmptyView, FailedView, LoadingView } from '../../ui/components/Placeholders';
import { color, hairline } from '../../ui/theme/tokens';
import { PathText } from '../../views/PathText';
import { Split } from '../../views/Split';
import { BROKEN, useBrowser, useListedTypes } from './browser-store';
import { TypeList } from './TypeList';
import { TypePage } from './TypePage';

function BrokenManifests() {
  const broken = useCatalog(({ listing }) => listing?.broken);
  if (!broken?.length) return <EmptyView icon={<CheckIcon />} title="Every manifest loads" />;
  return (
    <Scroll tabIndex={0} role="region" aria-label="Manifests that failed to load" sx={{ p: 2 }}>
      <Typography variant="h2">Manifests that failed to load</Typography>
      <Muted>Their types cannot be used. Mend the files, then look again.</Muted>
      {broken.map(({ path, problems }) => (
        <Box key={path} sx={{ mt: 1.5, border: hairline, borderRadius: 1, overflow: 'hidden' }}>
          <Box sx={{ px: 1.5, py: 0.5, background: color.chrome, borderBottom: hairline }}>
            <PathText path={path} />
          </Box>
          <Box sx={{ px: 1.5, py: 0.5 }}>
            <DiagnosticList diagnostics={problems} />
          </Box>
        </Box>
      ))}
    </Scroll>
  );
}

const refresh = (): void => void loadCatalog({ refresh: true });

function Selection({ types }: { readonly types: readonly ListedType[] }) {
  const selected = useBrowser((browser) => browser.selected);
  const type = types.find(({ key }) => key === selected);
  if (selected === BROKEN) return <BrokenManifests />;
  if (type) return <TypePage key={type.key} type={type} />;
  return (
    <EmptyView icon={<TypesIcon />} title="Pick a resource type">
      Read its properties, see what it finds on this machine, and add it to a configuration. Nothing here changes the
      machine.
    </EmptyView>
  );
}

function Browser({ types }: { readonly types: readonly ListedType[] }) {
  const { listing, problems } = useCatalog();
  if (problems) return <FailedView title="The resources could not be listed" problems={problems} onRetry={refresh} />;
  if (!listing) return <LoadingView label="Looking for resources…" />;
  return (
    <Split
      id="resources"
      label="the list of types"
      side="left"
      defaultSize="320px"
      minSize={240}
      pane={<TypeList types={types} />}
    >
      <Selection types={types} />
    </Split>
  );
}

export function ResourcesScreen() {
  const loading = useCatalog((catalog) => catalog.loading);
  const types = useListedTypes();
  return (
    <Pane>
      <ScreenHeader title="Resources" detail={loading ? 'Looking…' : countOf(types.length, 'type')}>
        <Button startIcon={<RefreshIcon />} disabled={loading} onClick={refresh}>
          Look again
        </Button>
      </ScreenHeader>
      <Browser types={types} />
    </Pane>
  );
}
