import type { Range } from '../../problem/diagnostic';
import type { Analysis, AnalysisInput } from '../analysis/analyze';
import type { InspectionInput } from '../analysis/inspect';
import type { Completion } from '../service/completion';
import type { Hover } from '../service/hover';
import type { Reference } from '../service/navigation';
import type { RefusedRename, RenameResult, RenameTarget } from '../service/rename';
import type { ExpressionToken } from '../service/semantic-tokens';
import type { Signature } from '../service/signature';

type MaybePromise<Result> = Result | Promise<Result>;
type AtOffset<Result> = (input: InspectionInput, offset: number) => MaybePromise<Result>;

/**
 * The editor's features for one kind of file. A language omits those that it does not support. The input keeps its
 * identity until something in it changes, so it can be a cache key.
 */
export interface Language {
  readonly analyze: (input: AnalysisInput) => MaybePromise<Analysis>;
  readonly completionsAt?: AtOffset<Completion[]>;
  /** The resource type whose schema says what may be written at the offset. */
  readonly typeAt?: AtOffset<string | undefined>;
  readonly signatureAt?: AtOffset<Signature | undefined>;
  readonly hoverAt?: AtOffset<Hover | undefined>;
  readonly referencesAt?: AtOffset<Reference[]>;
  readonly definitionAt?: AtOffset<Range | undefined>;
  readonly renameTargetAt?: AtOffset<RenameTarget | RefusedRename>;
  readonly renameAt?: (
    input: InspectionInput,
    offset: number,
    name: string,
  ) => MaybePromise<RenameResult | RefusedRename>;
  readonly expressionTokens?: (input: InspectionInput) => MaybePromise<ExpressionToken[]>;
  /** The values that must not be stored when unsaved text is kept for recovery. */
  readonly secretsIn?: (input: InspectionInput) => MaybePromise<Range[]>;
}
