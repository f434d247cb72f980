import type { Diagnostic } from '../../problem/diagnostic';
import type { Declarations } from '../../scopes/declarations';
import type { Format } from '../../text/syntax';
import { EMPTY_MAP, isMap, type ValueMap } from '../../value/value';
import { outlineOf } from './build-outline';
import { lint, type LintOptions } from './checks/lint';
import { inspect, type DocumentInspection, type InspectionInput } from './inspect';
import type { Outline } from './outline';
import { instancesIn } from './unit';

export type AnalysisInput = InspectionInput & LintOptions;

/** Plain data, so that it can be posted from a worker. */
export interface Analysis {
  readonly format: Format;
  readonly outline: Outline;
  /** The document as it is written, for the form. Absent if the text is no document, or has a syntax error. */
  readonly data?: ValueMap;
  /** In the order of the text. */
  readonly diagnostics: readonly Diagnostic[];
  /** Included files that were not in `includes`. Pass their texts to the next call to have them checked too. */
  readonly wantedIncludes: readonly string[];
  /** The resource types that the document and its included files use. */
  readonly usedTypes: readonly string[];
  /** Absent for a file that is not a configuration. */
  readonly parameters?: Declarations;
}

/** Like `analyze`, for a caller that keeps the inspection for the language service. */
export async function analysisOf(inspection: DocumentInspection, options: LintOptions = {}): Promise<Analysis> {
  const { parsed, top, wantedIncludes } = inspection;
  const [outline, diagnostics] = [await outlineOf(top), await lint(inspection, options)];
  const usedTypes = top.kind === 'legacy' ? [] : [...new Set(instancesIn(top).map(({ type }) => type))];
  const written = parsed.value ?? EMPTY_MAP;
  const data = isMap(written) && top.kind !== 'legacy' && parsed.diagnostics.length === 0 ? written : undefined;
  return {
    format: parsed.format,
    outline,
    data,
    diagnostics,
    wantedIncludes,
    usedTypes,
    parameters: top.document.parameters,
  };
}

/** Returns the outline and the diagnostics of any text, even an invalid one. */
export const analyze = async (input: AnalysisInput): Promise<Analysis> => analysisOf(await inspect(input), input);
