import type { Parameter } from '../document/model';
import type { SuppliedParameters } from '../document/parameter-source';
import { readDocument } from '../document/read';
import { isSecureType } from '../expression/parameter-type';
import { parseText } from '../text/parse';
import type { Source } from '../text/source';
import { isMap, markSecret, valueAt, visitLeaves, type Value } from '../value/value';

/** The parameters that a document declares, by name. */
export type Declarations = ReadonlyMap<string, Partial<Parameter>>;

/** As many as can be read, however faulty the text. What is not a document declares nothing. */
export function declarationsIn(source: Source): Declarations {
  const parsed = parseText(source);
  const isDocument = isMap(parsed.value) && parsed.value.has('resources');
  return isDocument ? readDocument({ parsed, path: [] }).document.parameters : new Map();
}

export function descriptionOf({ description, metadata }: Partial<Parameter>): string | undefined {
  const noted = valueAt(metadata, ['description']);
  return description ?? (typeof noted === 'string' ? noted : undefined);
}

/** The default, where it may be shown and is the value itself: it is not secure, and holds no expression. */
export function literalDefault({ type, defaultValue }: Partial<Parameter>): Value | undefined {
  let isLiteral = !isSecureType(type);
  visitLeaves(defaultValue ?? null, (leaf) => (isLiteral &&= typeof leaf !== 'string' || !leaf.startsWith('[')));
  return isLiteral ? defaultValue : undefined;
}

/** The values that the document has a parameter for. The others are for its neighbours. */
export const declaredOnly = (parameters: SuppliedParameters, declared: Declarations): SuppliedParameters =>
  new Map([...parameters].filter(([name]) => declared.has(name)));

/** Makes a secret of each secure value, so that it can be masked. */
export const concealSecure = (parameters: SuppliedParameters, declared: Declarations): SuppliedParameters =>
  new Map(
    Array.from(parameters, ([name, supplied]) => [
      name,
      isSecureType(declared.get(name)?.type) ? { ...supplied, value: markSecret(supplied.value) } : supplied,
    ]),
  );
