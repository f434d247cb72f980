import { keywordOf, propertyNames } from '#shared/schema/walk';
import { equals, isList, isMap, kindOf, type Value, type ValueMap } from '#shared/value/value';
import { fixedProperties, FREE, type Shape } from './shapes';

function fits({ kind, options }: Shape, value: Value): boolean {
  if (kind === 'choice') return options.some((option) => equals(option, value));
  if (kind === 'number') return typeof value === 'number' || typeof value === 'bigint';
  return kind === 'free' || kind === kindOf(value);
}

/** A wrong value stays in the control that it was typed into, with the problem beside it. */
function canShow({ kind }: Shape, value: Value): boolean {
  if (kind === 'object') return isMap(value);
  if (kind === 'array') return isList(value);
  if (kind === 'boolean') return typeof value === 'boolean';
  return kind === 'free' || !(isMap(value) || isList(value));
}

function matchScore(root: ValueMap, shape: Shape, value: Value): number {
  if (!fits(shape, value)) return canShow(shape, value) ? -1e6 : -Infinity;
  if (!isMap(value)) return shape.kind === 'choice' ? 1 : 0;
  const contradicted = fixedProperties(root, shape).filter(
    ([name, fixed]) => value.has(name) && !equals(value.get(name) ?? null, fixed),
  );
  return propertyNames(shape.possible).filter((name) => value.has(name)).length - 1000 * contradicted.length;
}

/** Chooses the shape for a value. The user's pick is kept for as long as it can display the value. */
export function shapeFor(root: ValueMap, shapes: readonly Shape[], value: Value | undefined, picked?: Shape): Shape {
  if (value === undefined || value === null) return picked ?? shapes[0] ?? FREE;
  const scores = shapes.map((shape) => matchScore(root, shape, value));
  const best = Math.max(...scores);
  if (picked && canShow(picked, value) && (!isMap(value) || matchScore(root, picked, value) === best)) return picked;
  return (best === -Infinity ? undefined : shapes[scores.indexOf(best)]) ?? FREE;
}

/** What a new item or property starts as. */
export function blankOf(root: ValueMap, shape: Shape): Value {
  const preset = keywordOf(shape.certain, 'default');
  if (preset !== undefined && fits(shape, preset)) return preset;
  switch (shape.kind) {
    case 'object':
      return new Map(fixedProperties(root, shape));
    case 'array':
      return [];
    case 'choice':
      return shape.options[0] ?? null;
    case 'boolean':
      return false;
    case 'integer':
    case 'number':
      return 0n;
    case 'string':
    case 'free':
      return '';
  }
}
