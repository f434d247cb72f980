import type { Range } from '../../problem/diagnostic';
import type { Analysis, AnalysisInput } from '../analysis/analyze';
import type { InspectionInput } from '../analysis/inspect';
import type { ExpressionToken } from '../service/colouring';
import type { Completion } from '../service/completion';
import type { Hover } from '../service/hover';
import type { Reference } from '../service/navigation';
import type { Refused, RenameTarget, Renaming } from '../service/rename';
import type { Signature } from '../service/signature';

type Answer<Result> = Result | Promise<Result>;
type AtOffset<Result> = (input: InspectionInput, offset: number) => Answer<Result>;

/**
 * The editor's features for one kind of file. A language omits those that it does not support. The input keeps its
 * identity until something in it changes, so it can be a cache key.
 */
export interface Language {
  readonly analyze: (input: AnalysisInput) => Answer<Analysis>;
  readonly completionsAt?: AtOffset<Completion[]>;
  /** The resource type whose schema says what may be written at the offset. */
  readonly typeAt?: AtOffset<string | undefined>;
  readonly signatureAt?: AtOffset<Signature | undefined>;
  readonly hoverAt?: AtOffset<Hover | undefined>;
  readonly referencesAt?: AtOffset<Reference[]>;
  readonly definitionAt?: AtOffset<Range | undefined>;
  readonly renameTargetAt?: AtOffset<RenameTarget | Refused>;
  readonly renameAt?: (input: InspectionInput, offset: number, name: string) => Answer<Renaming | Refused>;
  readonly expressionTokens?: (input: InspectionInput) => Answer<ExpressionToken[]>;
  /** The values that must not be stored when unsaved text is kept for recovery. */
  readonly secretsIn?: (input: InspectionInput) => Answer<Range[]>;
}
