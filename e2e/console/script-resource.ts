import type { Folder } from '#testing/folder';

/** Writes a resource into the folder `resources`, with a shell script for each operation. */
export async function writeScriptResource(
  home: Folder,
  type: string,
  scripts: { get: string; set?: string },
  rest: object = {},
) {
  const name = type.replace('/', '-').toLowerCase();
  const operation = (script: string) => ({ executable: 'sh', args: ['-c', script], input: 'stdin' });
  const manifest = {
    $schema: 'https://aka.ms/dsc/schemas/v3/bundled/resource/manifest.json',
    type,
    version: '1.0.0',
    get: operation(scripts.get),
    set: scripts.set && { ...operation(scripts.set), return: 'state' },
    schema: { embedded: { type: 'object' } },
    ...rest,
  };
  await home.write(`resources/${name}.dsc.resource.json`, JSON.stringify(manifest));
}

/** Launch options that make the app find those resources. */
export const withResources = (home: Folder) => ({ env: { DSC_RESOURCE_PATH: home.path('resources') } });
