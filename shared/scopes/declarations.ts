import type { Parameter } from '../document/model';
import type { SuppliedParameters } from '../document/parameter-source';
import { readDocument } from '../document/read';
import { isSecureType } from '../expression/parameter-type';
import { parseText } from '../text/parse';
import type { Source } from '../text/source';
import { isMap, markSecret, valueAt, visitLeaves, type Value } from '../value/value';

/** The parameters that a document declares, by name. */
export type Declarations = ReadonlyMap<string, Partial<Parameter>>;

/** Reads as many declarations as possible, even from invalid text. A text that is not a document has none. */
export function declarationsIn(source: Source): Declarations {
  const parsed = parseText(source);
  const isDocument = isMap(parsed.value) && parsed.value.has('resources');
  return isDocument ? readDocument({ parsed, path: [] }).document.parameters : new Map();
}

export function descriptionOf({ description, metadata }: Partial<Parameter>): string | undefined {
  const noted = valueAt(metadata, ['description']);
  return description ?? (typeof noted === 'string' ? noted : undefined);
}

/** The default value, if it can be shown as it is: it is not secure, and holds no expression. */
export function literalDefault({ type, defaultValue }: Partial<Parameter>): Value | undefined {
  let isLiteral = !isSecureType(type);
  visitLeaves(defaultValue ?? null, (leaf) => (isLiteral &&= typeof leaf !== 'string' || !leaf.startsWith('[')));
  return isLiteral ? defaultValue : undefined;
}

/** Keeps the values that this document declares. The others are for other documents in the folder. */
export const declaredOnly = (parameters: SuppliedParameters, declared: Declarations): SuppliedParameters =>
  new Map([...parameters].filter(([name]) => declared.has(name)));

/** Marks the value of each secure parameter as a secret, so that it is redacted. */
export const markSecureAsSecret = (parameters: SuppliedParameters, declared: Declarations): SuppliedParameters =>
  new Map(
    Array.from(parameters, ([name, supplied]) => [
      name,
      isSecureType(declared.get(name)?.type) ? { ...supplied, value: markSecret(supplied.value) } : supplied,
    ]),
  );
