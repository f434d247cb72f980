import type { Document } from '#shared/document/document';
import { isError, summarize, type Diagnostic } from '#shared/problem/diagnostic';
import { Failure } from '#shared/problem/failure';
import { checkScopes } from '../../../workspace/scopes/check-scopes';
import { ScopedFolder } from '../../../workspace/scopes/scoped-folder';
import { noWorkspace } from '../../../workspace/scopes/workspace-file';
import { printProblems, problemFormat } from '../../output/problems';
import { defineCommand } from '../../parsing/command';
import { documentFile, readScopedDocument } from './scoped-document';

async function problemsOf(path: string, document: Document): Promise<readonly Diagnostic[]> {
  try {
    const folder = await ScopedFolder.open(path);
    return folder.workspace ? (await checkScopes(folder, document)).diagnostics : noWorkspace(path).diagnostics;
  } catch (error) {
    if (error instanceof Failure) return error.diagnostics;
    throw error;
  }
}

/** The problems are in many files, so each names its own. */
const reportOf = (diagnostics: readonly Diagnostic[]): object => ({
  valid: !diagnostics.some(isError),
  diagnostics: diagnostics.map(({ place, ...problem }) => ({
    severity: problem.severity,
    code: problem.code,
    message: summarize({ ...problem, place }),
    file: place?.file,
    line: place?.line,
    column: place?.column,
  })),
});

export const command = defineCommand({
  details:
    'If there is a parameter-schema.yaml beside the document, the values must fit that JSON Schema too. ' +
    'The exit code is 5 if any problem is an error.',
  examples: { 'Check the layers before a merge': 'scope check -f web.dsc.yaml' },
  options: { file: documentFile, format: problemFormat },
  async run({ file, format }, session) {
    const { document, folder } = await readScopedDocument(file, session);
    return printProblems(session.stdout, await problemsOf(folder, document), format, reportOf);
  },
});
