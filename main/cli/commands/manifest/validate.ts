import { lintReport } from '#shared/language/analysis/lint-report';
import { isError, type Diagnostic } from '#shared/problem/diagnostic';
import { asFailure } from '#shared/problem/failure';
import { toMap } from '#shared/value/plain';
import { validateManifest } from '../../../engine/authoring/validate-manifest';
import { readTextFile } from '../../../engine/input/read-text-file';
import { EXIT } from '../../exit-code';
import { readStdin, STDIN } from '../../input';
import { formatFor, printValues } from '../../output/print';
import { problemFormat, problemsText } from '../../output/problems';
import { defineCommand, isBuiltInCommand, type Command } from '../../parsing/command';
import { repeated, text } from '../../parsing/options';
import type { Session } from '../../session';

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

export const validateCommand = (root: Command): Command =>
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
