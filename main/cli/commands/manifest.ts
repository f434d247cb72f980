import { join, resolve } from 'node:path';
import { lintReport } from '#shared/language/analysis/lint-report';
import { isError, type Diagnostic } from '#shared/problem/diagnostic';
import { asFailure } from '#shared/problem/failure';
import { toMap } from '#shared/value/plain';
import { LANGUAGES, scaffoldOf, writeScaffold } from '../../engine/authoring/scaffold';
import { validateManifest } from '../../engine/authoring/validate-manifest';
import { readTextFile } from '../../engine/input/read-text-file';
import { EXIT } from '../exit-code';
import { readStdin, STDIN } from '../input';
import { formatFor, printValues } from '../output/print';
import { problemFormat, problemsText } from '../output/problems';
import { printable } from '../output/style';
import { defineCommand, isBuiltInCommand, PROGRAM_NAME, subcommand, type Command } from '../parsing/command';
import { choice, parsed, repeated, required, text } from '../parsing/options';
import type { Session } from '../session';
import { parseTypeName } from './type-options';

const newCommand = defineCommand({
  details:
    'The resource keeps named values in files, and can get, set and export them. In PowerShell it is a class in a module. No file is overwritten.',
  examples: {
    'Start a resource in Python': 'manifest new --type Contoso/Greeting --language python --directory greeting',
  },
  options: {
    type: required(parsed('-t, --type <type>', 'The name of the new type, such as Contoso.Web/Site.', parseTypeName)),
    language: required(choice('--language <language>', 'What to write it in.', LANGUAGES)),
    directory: text('-d, --directory <path>', 'Where to write it: by default, here.', { completes: 'folder' }),
  },
  async run({ type, language, directory = '.' }, { context, stdout }) {
    const folder = resolve(context.cwd, directory);
    const scaffold = scaffoldOf(type, language);
    await writeScaffold(scaffold, folder);
    const lines = [
      ...Object.keys(scaffold.files).map((name) => `Wrote ${join(directory, name)}`),
      '',
      ...(scaffold.build === undefined ? [] : [`Build it with '${scaffold.build}' in that folder.`]),
      `Put ${folder} on ${scaffold.searchVariable} or in DSC_RESOURCE_PATH, and try it:`,
      `  ${PROGRAM_NAME} resource check -r ${type} -i "{name: greeting, value: hello}" --allow-changes`,
    ];
    await stdout.write(printable(`${lines.join('\n')}\n`));
  },
});

/** A file that cannot be read is one more problem, so that the other files are still looked at. */
async function checkManifestFile(file: string, root: Command, session: Session): Promise<readonly Diagnostic[]> {
  try {
    const source = await (file === STDIN ? readStdin(session) : readTextFile(file, session.context));
    return await validateManifest(source, (name) => isBuiltInCommand(root, name), session.context);
  } catch (error) {
    const { kind, diagnostics } = asFailure(error);
    if (kind !== 'input') throw error;
    return diagnostics;
  }
}

const validateCommand = (root: Command): Command =>
  defineCommand({
    details: 'It runs nothing that a manifest names. The exit code is 5 if any problem is an error.',
    examples: { 'Check the manifests of a folder': 'manifest validate *.dsc.resource.yaml' },
    options: {
      files: repeated(text('<files...>', 'Manifests of any sort, or - for stdin.', { completes: 'file' })),
      format: problemFormat,
    },
    async run({ files, format }, session) {
      const { stdout } = session;
      const checked = await Promise.all(
        files.map(async (file) => ({ file, problems: await checkManifestFile(file, root, session) })),
      );
      const all = checked.flatMap(({ problems }) => problems);
      const chosen = formatFor(stdout, format, 'text');
      const reports = checked.map(({ file, problems }) =>
        toMap({ file, valid: !problems.some(isError), ...lintReport(problems) }),
      );
      await (chosen === 'text' ? stdout.write(problemsText(all, stdout.style)) : printValues(stdout, reports, chosen));
      return all.some(isError) ? EXIT.faultyDocument : EXIT.success;
    },
  });

export const manifestCommand = (root: Command): Command => ({
  details: "A manifest tells the engine how to run a resource or an extension. See also 'resource check'.",
  commands: {
    new: subcommand('Write a small working resource to start from.', newCommand),
    validate: subcommand('List the problems of manifests.', validateCommand(root)),
  },
});
