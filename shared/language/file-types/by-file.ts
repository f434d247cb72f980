import { manifestFileTypeOf } from '../../manifest/manifest-file';
import { isParameterFile, isWorkspaceFile } from '../../scopes/file-kinds';
import { encodingWarnings } from '../../text/encoding-warning';
import type { Source } from '../../text/source';
import type { Analysis, AnalysisInput } from '../analysis/analyze';
import { inspectManifest, manifestSchema } from '../analysis/inspect-manifest';
import { configurationLanguage } from './configuration';
import type { Language } from './language';
import { schemaLanguage } from './schema-language';
import { parameterFileLanguage, workspaceLanguage } from './scope-files';

const manifestLanguage = schemaLanguage({
  schemaOf: ({ source }) => manifestSchema(manifestFileTypeOf(source.file) ?? 'resource'),
  problemsOf: ({ source }) => inspectManifest(source).diagnostics,
});

interface KindOfFile {
  readonly matches: (source: Source) => boolean;
  readonly language: Language;
}

/** The first match wins. To support a new kind of file, add an entry. */
const KINDS: readonly KindOfFile[] = [
  { matches: isWorkspaceFile, language: workspaceLanguage },
  { matches: isParameterFile, language: parameterFileLanguage },
  { matches: ({ file }) => manifestFileTypeOf(file) !== undefined, language: manifestLanguage },
];

/** A configuration may have any file name, so it is the fallback. */
export const languageOf = (source: Source): Language =>
  KINDS.find(({ matches }) => matches(source))?.language ?? configurationLanguage;

/** Analyses a file of any kind, and adds a warning if its text looks garbled. */
export async function analyzeFile(input: AnalysisInput): Promise<Analysis> {
  const analysis = await languageOf(input.source).analyze(input);
  return { ...analysis, diagnostics: [...encodingWarnings(input.source), ...analysis.diagnostics] };
}
