import { mkdirSync, writeFileSync } from 'node:fs';
import type { Folder } from '#testing/folder';
import { manifest, writeJson } from '#testing/manifests';
import { documentWith } from '../../console/console-page';

export const times = <Item>(count: number, make: (index: number) => Item) =>
  Array.from({ length: count }, (_, index) => make(index));

/** The files that every tool is asked for: a line of text and a mode each. */
export const filesIn = (folder: string, count: number) =>
  times(count, (index) => ({ path: `${folder}/file-${index}.conf`, content: `setting = ${index}\n`, mode: '0640' }));

export const documentOfFiles = (files: readonly object[]) =>
  documentWith(files.map((properties, index) => ({ name: `file ${index}`, type: 'DscConsole/File', properties })));

/** Writes `count` files, and returns a document that they already match. */
export function writeMatchingFiles(home: Folder, count: number) {
  const files = filesIn(home.path('files'), count);
  mkdirSync(home.path('files'), { recursive: true });
  for (const { path, content, mode } of files) writeFileSync(path, content, { mode });
  return documentOfFiles(files);
}

/** A tree of files, each with an expression and all but the root with a dependency. */
export const documentOfTree = (count: number) =>
  documentWith(
    times(count, (index) => ({
      name: `file ${index}`,
      type: 'DscConsole/File',
      dependsOn: index > 0 ? [`[resourceId('DscConsole/File', 'file ${index >> 1}')]`] : [],
      properties: { path: `[concat('/srv/file-', string(${index}))]`, mode: '0640' },
    })),
  );

export const SCHEMA = { embedded: { type: 'object', properties: { id: { type: 'integer' } } } };

/** Writes an external resource and `outside.yaml`, and returns the environment in which the resource is found. */
export async function writeExternalResource(home: Folder, get: object, count: number) {
  const type = 'Bench/Outside';
  await writeJson(
    home,
    'outside.dsc.resource.json',
    manifest(type, { get: { ...get, input: 'stdin' }, schema: SCHEMA }),
  );
  await home.write('outside.yaml', documentWith(times(count, (id) => ({ name: `n${id}`, type, properties: { id } }))));
  return { DSC_RESOURCE_PATH: home.root };
}
