import type { Folder } from './folder';

const SCHEMA = 'https://aka.ms/dsc/schemas/v3/bundled/resource/manifest.json';

const shell = (script: string) => ({ executable: 'sh', args: ['-c', script], input: 'stdin' });

/** Installs an outside type whose export runs the script. Its get repeats the input, unless it has a script too. */
export function addExportingType(
  folder: Folder,
  type: string,
  scripts: { export: string; get?: string },
  schema = {},
  keys = {},
) {
  const operations = { get: shell(scripts.get ?? 'cat'), export: shell(scripts.export) };
  const manifest = { $schema: SCHEMA, type, version: '1.0.0', ...operations, schema: { embedded: schema }, ...keys };
  return folder.write(`${type.replace('/', '.')}.dsc.resource.json`, JSON.stringify(manifest));
}
