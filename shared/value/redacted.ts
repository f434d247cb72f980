import { failure } from '../problem/failure';
import { REDACTED } from './secret';
import { formatPath, isList, isMap, isSecret, visitLeaves, type Value, type ValueMap } from './value';

/** Whether the value holds a secret or its placeholder. Such a value must never be written to a machine. */
export function holdsRedacted(value: Value): boolean {
  if (isList(value)) return value.some(holdsRedacted);
  if (isMap(value)) return [...value].some(([key, item]) => holdsRedacted(key) || holdsRedacted(item));
  return isSecret(value) || (typeof value === 'string' && value.includes(REDACTED));
}

/** Refuses to set a property to the placeholder, as the output of an export or a get can lead one to. */
export function refusePlaceholder(input: ValueMap): void {
  visitLeaves(input, (leaf, path) => {
    if (leaf !== REDACTED || path.at(-1) === 'secureString') return;
    throw failure(
      'invalid',
      `'${formatPath(path)}' is ${REDACTED}, which only stands for a secret that was left out.`,
      {
        hint: 'Give the real value, as a secure parameter.',
      },
    );
  });
}
