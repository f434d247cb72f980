import { SENSITIVE } from '#shared/schema/sensitive';
import { declaredName, facetsOf, isMarked, keywordOf, propertyNames, requiredNames } from '#shared/schema/walk';
import type { Value, ValueMap } from '#shared/value/value';
import { nodesOfChild, shapesOf, type Shape } from './shapes';

/** Marks a part of a document that is never evaluated, and so takes no expression. */
export const LITERAL = 'x-literal';

/** What the schema says about one property or item. */
export interface Field {
  readonly step: string | number;
  readonly description?: string;
  readonly default?: Value;
  readonly required: boolean;
  readonly key: boolean;
  readonly readOnly: boolean;
  readonly sensitive: boolean;
  readonly literal: boolean;
  /**
   * False for list items and extra properties. Their row exists only while they have a value, so clearing keeps one.
   */
  readonly declared: boolean;
  readonly shapes: readonly [Shape, ...Shape[]];
}

export function fieldOf(root: ValueMap, parent: Shape, step: string | number): Field {
  const name = typeof step === 'string' ? declaredName(root, parent.possible, step) : step;
  const nodes = nodesOfChild(parent, name);
  const facets = facetsOf(root, nodes);
  const description = keywordOf(facets, 'description') ?? keywordOf(facets, 'title');
  const declared = typeof name === 'string' && propertyNames(parent.possible).includes(name);
  return {
    step,
    description: declared && typeof description === 'string' ? description : undefined,
    default: keywordOf(facets, 'default') ?? undefined,
    required: typeof name === 'string' && requiredNames(parent.certain).includes(name),
    key: isMarked(facets, 'x-keyProperty'),
    readOnly: isMarked(facets, 'readOnly'),
    sensitive: isMarked(facets, SENSITIVE),
    literal: isMarked(facets, LITERAL),
    declared,
    shapes: shapesOf(root, nodes),
  };
}

/**
 * The rows of an object: required and key properties first, then those in `leading`, then the rest. Read-only
 * properties appear only if they are set.
 */
export function fieldsOf(
  root: ValueMap,
  shape: Shape,
  setNames: readonly string[],
  leading: readonly string[] = [],
): Field[] {
  const rank = ({ step, required, key }: Field): number =>
    required || key ? 0 : leading.includes(String(step)) ? 1 : 2;
  // A row edits the name as it is written, which under a lenient schema may be in another case.
  const written = new Map(setNames.toReversed().map((name) => [declaredName(root, shape.possible, name), name]));
  const declared = [...propertyNames(shape.possible), ...requiredNames(shape.certain)];
  return [...new Set([...declared.map((name) => written.get(name) ?? name), ...setNames])]
    .map((name) => fieldOf(root, shape, name))
    .filter(({ step, readOnly }) => !readOnly || setNames.includes(String(step)))
    .sort((a, b) => rank(a) - rank(b));
}
