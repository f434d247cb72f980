import { randomUUID } from 'node:crypto';
import { lstat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { isWindows } from '#platform/environment';
import { makeFolder } from '#platform/make-folder';
import { failure } from '#shared/problem/failure';
import { causeOfFileError } from '#shared/problem/file-error';
import goModule from './templates/go.mod?raw';
import goProgram from './templates/main.go?raw';
import manifestTemplate from './templates/manifest.yaml?raw';
import moduleManifest from './templates/module.psd1?raw';
import moduleProgram from './templates/module.psm1?raw';
import nodeProgram from './templates/resource.mjs?raw';
import pythonProgram from './templates/resource.py?raw';
import shProgram from './templates/resource.sh?raw';

export const LANGUAGES = ['sh', 'python', 'node', 'go', 'powershell'] as const;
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

const PROGRAMS: Record<Exclude<ScaffoldLanguage, 'powershell'>, (name: string) => Program> = {
  sh: (name) => interpreted('sh', `${name}.sh`, shProgram),
  python: (name) => interpreted(isWindows ? 'python' : 'python3', `${name}.py`, pythonProgram),
  node: (name) => interpreted('node', `${name}.mjs`, nodeProgram),
  go: (name) => ({
    files: { 'main.go': goProgram, 'go.mod': goModule.replace('__NAME__', name) },
    executable: `./${name}`,
    build: 'go build',
  }),
};

export interface Scaffold extends Pick<Program, 'files' | 'build'> {
  /** A variable whose folders are searched for such a resource, besides DSC_RESOURCE_PATH. */
  readonly searchVariable: string;
}

/** A class resource needs no manifest. Its type is the name of its module, and then that of the class. */
function moduleScaffoldOf(type: string): Scaffold {
  const [module = '', name = ''] = type.split('/');
  if (/^(?:\d|(?:ensure|name|value|get|set|test|export|file)$)/i.test(name)) {
    throw failure('argument', `The class of the new module cannot be named '${name}'.`, {
      hint: 'The name must not start with a digit, or be that of one of its members.',
    });
  }
  const fill = (template: string): string =>
    template.replaceAll('__MODULE__', module).replaceAll('__CLASS__', name).replace('__GUID__', randomUUID());
  const stem = join(module, module);
  return {
    files: { [`${stem}.psd1`]: fill(moduleManifest), [`${stem}.psm1`]: fill(moduleProgram) },
    searchVariable: 'PSModulePath',
  };
}

/** Generates a small working resource and its manifest. `type` must be a valid type name. */
export function scaffoldOf(type: string, language: ScaffoldLanguage): Scaffold {
  if (language === 'powershell') return moduleScaffoldOf(type);
  const name = type.toLowerCase().replace(/[./]/g, '-');
  const { files, executable, script, build } = PROGRAMS[language](name);
  const manifest = manifestTemplate
    .replaceAll('__SCRIPT__, ', script === undefined ? '' : `${script}, `)
    .replaceAll('__EXECUTABLE__', executable)
    .replace('__TYPE__', type);
  return { files: { [`${name}.dsc.resource.yaml`]: manifest, ...files }, build, searchVariable: 'PATH' };
}

/** Writes nothing if any of the files is there already. */
export async function writeScaffold({ files }: Scaffold, folder: string): Promise<void> {
  for (const name of Object.keys(files)) {
    const path = join(folder, name);
    if (!(await lstat(path).catch(() => undefined))) continue;
    throw failure('failed', `'${path}' exists already, so nothing was written.`, { hint: 'Choose another folder.' });
  }
  try {
    for (const [name, text] of Object.entries(files)) {
      await makeFolder(dirname(join(folder, name)));
      await writeFile(join(folder, name), text, { flag: 'wx' });
    }
  } catch (error) {
    throw failure('failed', `The resource could not be written to '${folder}': ${causeOfFileError(error)}.`);
  }
}
