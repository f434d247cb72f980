import { SENSITIVE } from '#shared/schema/sensitive';
import { facetsOf, isMarked, keywordOf, propertyNames, requiredNames } from '#shared/schema/walk';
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
  const nodes = nodesOfChild(parent, step);
  const facets = facetsOf(root, nodes);
  const description = keywordOf(facets, 'description') ?? keywordOf(facets, 'title');
  const declared = typeof step === 'string' && propertyNames(parent.possible).includes(step);
  return {
    step,
    description: declared && typeof description === 'string' ? description : undefined,
    default: keywordOf(facets, 'default') ?? undefined,
    required: typeof step === 'string' && requiredNames(parent.certain).includes(step),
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
  return [...new Set([...propertyNames(shape.possible), ...requiredNames(shape.certain), ...setNames])]
    .map((name) => fieldOf(root, shape, name))
    .filter(({ step, readOnly }) => !readOnly || setNames.includes(String(step)))
    .sort((a, b) => rank(a) - rank(b));
}
