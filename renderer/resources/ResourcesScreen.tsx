import TypesIcon from '@mui/icons-material/WidgetsOutlined';
import RefreshIcon from '@mui/icons-material/Refresh';
import Button from '@mui/material/Button';
import { loadCatalog, useCatalog } from '../catalog/catalog-store';
import { countOf } from '../components/format';
import { ScreenHeader } from '../components/Headers';
import { Pane } from '../components/layout';
import { EmptyView, FailedView, LoadingView } from '../components/Placeholders';
import { Split } from '../components/Split';
import { BrokenManifests } from './BrokenManifests';
import { BROKEN, useBrowser, useListedTypes } from './browser-store';
import type { ListedType } from './type-list';
import { TypeList } from './TypeList';
import { TypePage } from './TypePage';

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
