import { asLiteral } from '../../expression/literal';
import { holdsExpression } from '../../expression/parse';
import type { TextEdit } from '../../problem/diagnostic';
import { failure, type Failure } from '../../problem/failure';
import type { InstanceView } from '../../run/run-view';
import { setAt } from '../../text/edit/edit';
import { applyEdits, editsBetween } from '../../text/edit/text-edits';
import { parseStrictly } from '../../text/parse';
import type { Source } from '../../text/source';
import { holdsRedacted } from '../../value/redacted';
import { equals, formatPath, isMap, valueAt, type Path, type Value } from '../../value/value';

const cannotAccept = (message: string, hint?: string): Failure =>
  failure('invalid', message, { code: 'not-accepted', hint });

/** The smallest parts that differ. In an object, only the keys that the document specifies count. */
function differingParts(desired: Value | undefined, actual: Value | undefined, path: Path): [Path, Value][] {
  if (actual === undefined) {
    const hint = 'To leave it unmanaged, remove it from the document.';
    throw cannotAccept(`The machine has no value for '${formatPath(path)}'.`, hint);
  }
  if (isMap(desired) && isMap(actual) && desired.size > 0) {
    return [...desired].flatMap(([key, item]) => differingParts(item, actual.get(key), [...path, key]));
  }
  if (desired !== undefined && equals(desired, actual) && !holdsRedacted(actual)) return [];
  if (holdsRedacted(actual) || holdsRedacted(desired ?? null)) {
    throw cannotAccept(`'${formatPath(path)}' is a secret, and a secret is never written into a document.`);
  }
  return [[path, actual]];
}

/** Throws if there is an expression at the path, below it, or in place of an object above it. */
function refuseExpression(properties: Value | undefined, path: Path): void {
  const above = path.map((_, length) => valueAt(properties, path.slice(0, length))).filter((it) => !isMap(it));
  if (![...above, valueAt(properties, path)].some((written) => holdsExpression(written ?? null))) return;
  const hint = 'Change the parameter or the variable that it reads, or replace it by hand.';
  throw cannotAccept(`'${formatPath(path)}' is worked out by an expression.`, hint);
}

/**
 * The edits that set one property of an instance to the actual value that a run found. Throws, with the reason, if no
 * edit would be correct.
 */
export function acceptActual(source: Source, instance: InstanceView, property: string): TextEdit[] {
  const { name, file, path, copyIndex, outcome } = instance;
  if (file !== source.file)
    throw cannotAccept(`'${name}' is written in ${file}, which this document includes.`, 'Change it there.');
  if (copyIndex !== undefined) {
    throw cannotAccept(`'${name}' is a member of a loop, so a new value would hold for all the others too.`);
  }
  const found = valueAt(outcome?.actual, [property]);
  const actual = found === undefined && property === '_exist' ? true : found;
  const parts = differingParts(outcome?.desired?.get(property), actual, [property]);
  const properties = valueAt(parseStrictly(source).value, [...path, 'properties']);
  let { text } = source;
  for (const [steps, value] of parts) {
    refuseExpression(properties, steps);
    text = applyEdits(text, setAt(text, [...path, 'properties', ...steps], asLiteral(value)));
  }
  return editsBetween(source.text, text);
}
