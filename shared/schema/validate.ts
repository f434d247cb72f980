import { formatPath, isSecret, valueAt, type Value, type ValueMap } from '../value/value';
import { conform, isLenient, pathAsWritten, withoutNulls } from './conform';
import { Explainer } from './explain';
import { prepare } from './prepare';
import { brokenRule, type SchemaProblem } from './problem';

export type { SchemaProblem };

export interface ValidationOptions {
  /** Marks a value that is not known yet, such as an expression. It passes any schema. */
  readonly isUnknown?: (leaf: Value) => boolean;
}

/** Even the keys of a secret object stay out of messages. */
function outsideSecrets(problem: SchemaProblem, value: Value): SchemaProblem {
  const depth = problem.path.findIndex((_, at) => isSecret(valueAt(value, problem.path.slice(0, at))));
  return depth < 0 ? problem : brokenRule(problem.path.slice(0, depth), 'holds a secret that does not fit the schema');
}

/** Removes duplicate problems, and all other problems of a value that has the wrong type. */
function essential(problems: readonly SchemaProblem[]): SchemaProblem[] {
  const mistyped = new Set(problems.filter(({ code }) => code === 'wrong-type').map(({ path }) => formatPath(path)));
  const kept = problems.filter(({ code, path }) => code === 'wrong-type' || !mistyped.has(formatPath(path)));
  return [...new Map(kept.map((problem) => [problem.message, problem])).values()];
}

/**
 * Validates a value against a JSON Schema of draft 07, 2019-09 or 2020-12. Nothing is fetched or filled in, only a
 * lenient schema converts anything, and a secret is validated by its content.
 */
export function validateAgainst(schema: ValueMap, value: Value, options: ValidationOptions = {}): SchemaProblem[] {
  if (!isLenient(schema)) return validateExactly(schema, value, options);
  const problems = validateExactly(schema, withoutNulls(conform(schema, value)), options);
  return problems.map((problem) => ({ ...problem, path: pathAsWritten(value, problem.path) }));
}

function validateExactly(schema: ValueMap, value: Value, options: ValidationOptions): SchemaProblem[] {
  const prepared = prepare(schema);
  try {
    const problems = new Explainer(prepared, value, options.isUnknown ?? (() => false)).explain(
      prepared.errorsIn(value),
    );
    return essential(problems.map((problem) => outsideSecrets(problem, value)));
  } catch (error) {
    if (error instanceof RangeError)
      return [brokenRule([], 'cannot be checked: the schema refers to itself without end')];
    if (error instanceof URIError) return [brokenRule([], 'has a key that holds half of a surrogate pair')];
    throw error;
  }
}

/** The parts of a schema that are not enforced, such as a reference to another site, each as a sentence. */
export const schemaWarnings = (schema: ValueMap): string[] => [...prepare(schema).warnings];
