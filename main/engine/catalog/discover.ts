import type { ExtensionEntry } from '#shared/manifest/entry';
import { highestOfEachType } from '#shared/manifest/listing';
import type { Context } from '../context';
import type { Catalog } from './catalog';
import { createCatalog } from './create-catalog';
import type { Findings } from './load-manifest';
import { manifestPathsIn } from './manifest-paths';
import { ownResources } from './own-resources';
import { remarkOn } from './remarks';

async function searchFolders(context: Context): Promise<Findings[]> {
  context.log('debug', `Looking for manifests in: ${context.searchFolders.join(', ')}`);
  const findings: Findings[] = [];
  const paths = await manifestPathsIn(context.searchFolders);
  if (paths.length === 0) return findings;
  // Building the manifest models takes milliseconds, so they are loaded only if there are manifests.
  const { loadManifestFile } = await import('./load-manifest');
  for (const path of paths) findings.push(await loadManifestFile(path, context));
  return findings;
}

const extensionsIn = (findings: readonly Findings[]): ExtensionEntry[] =>
  highestOfEachType(findings.flatMap(({ extensions }) => extensions));

/** Finds the extensions alone, in order of type name. None of them is run. */
export const discoverExtensions = async (context: Context): Promise<ExtensionEntry[]> =>
  extensionsIn(await searchFolders(context));

/** Finds what is installed: our own types, the manifests in the search folders, and those that extensions report. */
export async function discover(context: Context): Promise<Catalog> {
  const findings = await searchFolders(context);
  const extensions = extensionsIn(findings);
  for (const extension of extensions) {
    const { reportedBy } = await import('./from-extensions');
    findings.push(...(await reportedBy(extension, context)));
  }

  const outside = findings.flatMap(({ resources }) => resources);
  await remarkOn([...extensions, ...outside], context);
  return createCatalog({
    // Ours come first, so that they win a tie with the manifests of the same types that Microsoft's dsc installs.
    resources: [...ownResources(context.programFolder), ...outside],
    extensions,
    broken: findings.flatMap(({ broken }) => broken ?? []),
  });
}
