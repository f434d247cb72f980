import type { CatalogListing } from '#shared/ipc/catalog';
import { highestOfEachType } from '#shared/manifest/listing';
import AddIcon from '@mui/icons-material/Add';
import CloseIcon from '@mui/icons-material/Close';
import Button from '@mui/material/Button';
import { loadCatalog, useCatalog } from '../../stores/catalog/catalog-store';
import { api } from '../../stores/ipc';
import { shortPath, useSession } from '../../stores/window/session-store';
import { countOf } from '../../ui/components/format';
import { IconAction } from '../../ui/components/IconAction';
import { Muted, Spacer, Truncated } from '../../ui/components/layout';
import { Tag } from '../../ui/components/Tag';
import { runInBackground } from '../../ui/components/Toasts';
import { monospaced } from '../../ui/theme/tokens';
import { Section, SettingRow } from './Section';

function addFolder(): void {
  runInBackground('The folder could not be added', async () => {
    if (await api.addSearchFolder()) await loadCatalog();
  });
}

function removeFolder(path: string): void {
  runInBackground('The folder could not be removed', async () => {
    await api.removeSearchFolder({ path });
    await loadCatalog();
  });
}

function FolderStatus({ folder, listing }: { readonly folder: string; readonly listing: CatalogListing }) {
  if (!listing.searchFolders.includes(folder)) {
    return (
      <Tag tone="warning" title="A policy or DSC_RESTRICTED_PATH decides where to search.">
        not searched
      </Tag>
    );
  }
  const types = highestOfEachType(
    listing.types.map(({ entry }) => entry).filter(({ directory }) => directory === folder),
  ).length;
  return types > 0 && <Muted sx={{ flex: 'none', fontSize: 12 }}>{countOf(types, 'type')}</Muted>;
}

export function SearchFoldersSection() {
  const own = useSession(({ preferences }) => preferences.searchFolders);
  const { listing, loading } = useCatalog();
  return (
    <Section
      title="Search paths"
      description="Manifests are looked for in these folders, in order: yours, the examples, then PATH or DSC_RESOURCE_PATH. Resources are programs, so add only folders that you trust."
      action={
        <Button startIcon={<AddIcon />} onClick={addFolder}>
          Add a folder…
        </Button>
      }
    >
      {[...new Set([...own, ...(listing?.searchFolders ?? [])])].map((folder) => (
        <SettingRow key={folder} sx={{ minHeight: 32, py: 0 }}>
          <Truncated title={folder} sx={monospaced}>
            {shortPath(folder)}
          </Truncated>
          {own.includes(folder) && <Tag tone="accent">yours</Tag>}
          <Spacer />
          {listing && !loading && <FolderStatus folder={folder} listing={listing} />}
          {own.includes(folder) && (
            <IconAction label={`Stop searching ${shortPath(folder)}`} onClick={() => removeFolder(folder)}>
              <CloseIcon />
            </IconAction>
          )}
        </SettingRow>
      ))}
      {!listing && (
        <SettingRow>
          <Muted>{loading ? 'Looking…' : 'The search failed. Resources says why.'}</Muted>
        </SettingRow>
      )}
    </Section>
  );
}
