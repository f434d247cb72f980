import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { builtIns } from '#resources/built-ins';
import { EXECUTABLE } from '#resources/kit/define-built-in';
import { formatJson } from '#shared/value/json';
import { toMap } from '#shared/value/plain';
import { bundle } from './bundle';

const UNIX_LAUNCHER = `#!/bin/sh
exec "\${DSC_CONSOLE_NODE:-node}" "$0.cjs" "$@"
`;

const WINDOWS_LAUNCHER = [
  '@echo off',
  'setlocal',
  'if not defined DSC_CONSOLE_NODE set DSC_CONSOLE_NODE=node',
  `"%DSC_CONSOLE_NODE%" "%~dp0${EXECUTABLE}.cjs" %*`,
  '',
].join('\r\n');

export const manifestName = (type: string): string => `${type.replace('/', '.').toLowerCase()}.dsc.resource.json`;

/** Fills a folder with the built-in resources as any DSC engine finds them: manifests, and the executable they name. */
export async function buildResources(folder: string): Promise<void> {
  await bundle('resources/main.ts', join(folder, `${EXECUTABLE}.cjs`));
  await writeFile(join(folder, EXECUTABLE), UNIX_LAUNCHER, { mode: 0o755 });
  await writeFile(join(folder, `${EXECUTABLE}.cmd`), WINDOWS_LAUNCHER);
  for (const builtIn of builtIns) {
    const manifest = toMap({ ...builtIn.manifest, schema: { embedded: builtIn.schema() } });
    await writeFile(join(folder, manifestName(builtIn.type)), `${formatJson(manifest, '  ')}\n`);
  }
}
