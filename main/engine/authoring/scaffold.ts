import { lstat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { isWindows } from '#platform/environment';
import { makeFolder } from '#platform/make-folder';
import { failure } from '#shared/problem/failure';
import { causeOfFileError } from '#shared/problem/file-error';
import goModule from './templates/go.mod?raw';
import goProgram from './templates/main.go?raw';
import manifestTemplate from './templates/manifest.yaml?raw';
import nodeProgram from './templates/resource.mjs?raw';
import pythonProgram from './templates/resource.py?raw';
import shProgram from './templates/resource.sh?raw';

export const LANGUAGES = ['sh', 'python', 'node', 'go'] as const;
export type ScaffoldLanguage = (typeof LANGUAGES)[number];

interface Program {
  /** The text of each file, by name. */
  readonly files: Readonly<Record<string, string>>;
  readonly executable: string;
  readonly script?: string;
  /** The command that builds the resource, to be run in its folder. */
  readonly build?: string;
}

const interpreted = (executable: string, script: string, text: string): Program => ({
  files: { [script]: text },
  executable,
  script,
});

const PROGRAMS: Record<ScaffoldLanguage, (name: string) => Program> = {
  sh: (name) => interpreted('sh', `${name}.sh`, shProgram),
  python: (name) => interpreted(isWindows ? 'python' : 'python3', `${name}.py`, pythonProgram),
  node: (name) => interpreted('node', `${name}.mjs`, nodeProgram),
  go: (name) => ({
    files: { 'main.go': goProgram, 'go.mod': goModule.replace('__NAME__', name) },
    executable: `./${name}`,
    build: 'go build',
  }),
};

export type Scaffold = Pick<Program, 'files' | 'build'>;

/** Generates a small working resource and its manifest. `type` must be a valid type name. */
export function scaffoldOf(type: string, language: ScaffoldLanguage): Scaffold {
  const name = type.toLowerCase().replace(/[./]/g, '-');
  const { files, executable, script, build } = PROGRAMS[language](name);
  const manifest = manifestTemplate
    .replaceAll('__SCRIPT__, ', script === undefined ? '' : `${script}, `)
    .replaceAll('__EXECUTABLE__', executable)
    .replace('__TYPE__', type);
  return { files: { [`${name}.dsc.resource.yaml`]: manifest, ...files }, build };
}

/** Writes nothing if any of the files is there already. */
export async function writeScaffold({ files }: Scaffold, folder: string): Promise<void> {
  for (const name of Object.keys(files)) {
    const path = join(folder, name);
    if (!(await lstat(path).catch(() => undefined))) continue;
    throw failure('failed', `'${path}' exists already, so nothing was written.`, { hint: 'Choose another folder.' });
  }
  try {
    await makeFolder(folder);
    for (const [name, text] of Object.entries(files)) await writeFile(join(folder, name), text, { flag: 'wx' });
  } catch (error) {
    throw failure('failed', `The resource could not be written to '${folder}': ${causeOfFileError(error)}.`);
  }
}
