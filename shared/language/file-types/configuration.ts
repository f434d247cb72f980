import { analysisOf } from '../analysis/analyze';
import { secretRanges } from '../analysis/checks/sensitive';
import { inspect, type DocumentInspection, type InspectionInput } from '../analysis/inspect';
import { completionsAt, typeAt } from '../service/complete';
import { hoverAt } from '../service/hover';
import { definitionAt, referencesAt } from '../service/navigation';
import { renameAt, renameTargetAt } from '../service/rename';
import { expressionTokens } from '../service/semantic-tokens';
import { signatureAt } from '../service/signature';
import type { Language } from './language';

const inspections = new WeakMap<InspectionInput, Promise<DocumentInspection>>();

/** Wraps a query, so that all queries on the same input share one inspection. */
function inspected<Rest extends unknown[], Result>(query: (inspection: DocumentInspection, ...rest: Rest) => Result) {
  return async (input: InspectionInput, ...rest: Rest): Promise<Awaited<Result>> => {
    const inspection = inspections.get(input) ?? inspect(input);
    inspections.set(input, inspection);
    return await query(await inspection, ...rest);
  };
}

export const configurationLanguage: Language = {
  analyze: (input) => inspected(analysisOf)(input, input),
  completionsAt,
  typeAt,
  signatureAt,
  hoverAt: inspected(hoverAt),
  referencesAt: inspected(referencesAt),
  definitionAt: inspected(definitionAt),
  renameTargetAt: inspected(renameTargetAt),
  renameAt: inspected(renameAt),
  expressionTokens: inspected(expressionTokens),
  secretsIn: inspected(secretRanges),
};
