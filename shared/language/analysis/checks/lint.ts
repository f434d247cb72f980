import { DiagnosticCollector } from '../../../document/evaluate-at';
import { placeAt, within } from '../../../document/origin';
import { summarize, type Diagnostic } from '../../../problem/diagnostic';
import type { Source } from '../../../text/source';
import type { DocumentInspection } from '../inspect';
import { isNotKnownYet } from '../not-known';
import type { TypeIndex } from '../type-index';
import type { AnalysisUnit, AnalyzedInstance } from '../unit';
import { engineProblems } from './engine-problems';
import { expressionProblems } from './expressions';
import { neighbourProblems } from './neighbours';
import { parameterProblems } from './parameters';
import { portabilityProblems, textPortabilityProblems } from './portable';
import { propertyProblems } from './properties';
import { sensitiveProblems, withoutSensitiveExcerpts } from './sensitive';
import { typeProblems } from './types';
import { explainSyntaxError } from './unquoted';
import { valueProblems } from './values';

export interface LintOptions {
  /** Also report what Microsoft's engine would refuse. */
  readonly portable?: boolean;
  /** The documents in the same folder, to check for conflicts. The list may include this document. */
  readonly folder?: readonly Source[];
}

async function ownProblems(unit: AnalysisUnit, types: TypeIndex, { portable }: LintOptions): Promise<Diagnostic[]> {
  if (unit.kind === 'legacy') return engineProblems(unit);
  // Only the first diagnostic at a position is kept, so the checks that offer fixes come first.
  return [
    await expressionProblems(unit),
    engineProblems(unit),
    await valueProblems(unit),
    typeProblems(unit, types),
    await propertyProblems(unit, types),
    sensitiveProblems(unit, types),
    parameterProblems(unit),
    portable ? await portabilityProblems(unit) : [],
  ].flat();
}

/** Moves a diagnostic of an included file to the Include that names it. Drops its fix, which edits the other file. */
function fromOtherFile({ instance }: AnalyzedInstance, file: string, diagnostic: Diagnostic): Diagnostic {
  const { severity, code, place, hint } = diagnostic;
  if (place?.file !== file) return diagnostic;
  const message = `In ${summarize({ ...diagnostic, hint: undefined })}`;
  return { severity, code, message, hint, place: placeAt(within(instance.origin, 'properties', 'configurationFile')) };
}

async function childProblems(
  analyzed: AnalyzedInstance,
  child: AnalysisUnit,
  types: TypeIndex,
  options: LintOptions,
): Promise<Diagnostic[]> {
  const problems = await problemsIn(child, types, options);
  const { parsed } = child.document.origin;
  if (child.kind === 'file') return problems.map((problem) => fromOtherFile(analyzed, parsed.source.file, problem));
  if (child.kind === 'group') return problems;
  // Drop the fixes unless the content is a literal block: in a quoted string they would need escapes.
  const { start } = placeAt(within(analyzed.instance.origin, 'properties', 'configurationContent')).range;
  return parsed.source.text[start] === '|' ? problems : problems.map(({ fix: _fix, ...problem }) => problem);
}

async function problemsIn(unit: AnalysisUnit, types: TypeIndex, options: LintOptions): Promise<Diagnostic[]> {
  // After a syntax error the parser only guesses, so further diagnostics would mostly be follow-on errors.
  const { parsed } = unit.document.origin;
  const [syntaxError] = parsed.diagnostics;
  if (syntaxError) return [explainSyntaxError(syntaxError, parsed)];
  const collector = new DiagnosticCollector();
  for (const problem of await ownProblems(unit, types, options)) if (!isNotKnownYet(problem)) collector.add(problem);
  const problems = [collector.diagnostics];
  for (const analyzed of unit.instances) {
    if (analyzed.child) problems.push(await childProblems(analyzed, analyzed.child, types, options));
  }
  return problems.flat();
}

export async function lint(inspection: DocumentInspection, options: LintOptions): Promise<Diagnostic[]> {
  const { top, types } = inspection;
  const problems = [
    ...(await problemsIn(top, types, options)),
    ...(options.portable ? textPortabilityProblems(top) : []),
    ...(await neighbourProblems(inspection, options.folder ?? [])),
  ];
  const startOf = ({ place }: Diagnostic): number => place?.range.start ?? 0;
  return withoutSensitiveExcerpts(problems, top, types).sort((a, b) => startOf(a) - startOf(b));
}
