import { DiagnosticCollector } from '#shared/document/evaluate-at';
import { readDocument } from '#shared/document/read';
import { writtenSecrets } from '#shared/document/written-secrets';
import { isExpression } from '#shared/expression/parse';
import { mapSecureValues } from '#shared/run/secure-value';
import type { ParsedText } from '#shared/text/parse';
import {
  isList,
  isMap,
  mapEntries,
  mapLeaves,
  markSecret,
  type Path,
  type Value,
  type ValueMap,
} from '#shared/value/value';
import type { Catalog } from '../catalog/catalog';
import type { Context } from '../context';
import { openResource } from './open';

function markSecretAt(value: Value, [step, ...rest]: Path): Value {
  if (step === undefined) return markSecret(value);
  const visit = (item: Value, key: string | number): Value => (key === step ? markSecretAt(item, rest) : item);
  return isMap(value) ? mapEntries(value, visit) : isList(value) ? value.map(visit) : value;
}

const markLiteralsSecret = (value: Value): Value =>
  mapLeaves(value, (leaf) => (typeof leaf === 'string' && isExpression(leaf) ? leaf : markSecret(leaf)));

/** The unevaluated document, with each plain-text secret in it marked as a `Secret` and registered for redaction. */
export async function markWrittenSecrets(parsed: ParsedText, catalog: Catalog, context: Context): Promise<Value> {
  const { document } = readDocument({ parsed, path: [] });
  const schemas = new Map<string, ValueMap | undefined>();
  // The first walk only learns which schemas the second needs.
  writtenSecrets(document, (type) => void schemas.set(type, undefined));
  for (const type of schemas.keys()) {
    const ask = async () => openResource(await catalog.find({ type }, context), catalog).schema(context);
    schemas.set(type, await new DiagnosticCollector().attempt(ask));
  }
  const marked = writtenSecrets(document, (type) => schemas.get(type)).reduce(
    (value, { path }) => markSecretAt(value, path),
    mapSecureValues(parsed.value ?? null, (_, wrapper) => markLiteralsSecret(wrapper)),
  );
  context.secrets.remember(marked);
  return marked;
}
