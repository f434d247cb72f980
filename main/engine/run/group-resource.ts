import { groupKindOf } from '#shared/document/document';
import { DOCUMENT_SCHEMA_URI } from '#shared/document/schema-uri';
import { asLiteral } from '#shared/expression/literal';
import type { Operation } from '#shared/run/events';
import { parseStrictly, type ParsedText } from '#shared/text/parse';
import { formatJson } from '#shared/value/json';
import { toMap } from '#shared/value/plain';
import { EMPTY_MAP, valueAt, type Path, type Value } from '#shared/value/value';
import type { Catalog } from '../catalog/catalog';
import type { Context } from '../context';
import { runDocument } from './run';

const PROPERTIES: Path = ['resources', 0, 'properties'];

/** The document whose one instance has the input as its properties. Errors point at positions in the input. */
function documentAround(type: string, input: ParsedText): ParsedText {
  // A document evaluates an Include's properties, but the input of a resource is never an expression.
  const properties = groupKindOf(type) === 'include' ? asLiteral(input.value ?? EMPTY_MAP) : input.value;
  return {
    ...input,
    value: toMap({ $schema: DOCUMENT_SCHEMA_URI, resources: [{ type, properties }] }),
    rangeOf: (path, part) => input.rangeOf(path.slice(PROPERTIES.length), part),
    placeOf: (path, part) => input.placeOf(path.slice(PROPERTIES.length), part),
  };
}

/** Formats the input as JSON text, so that errors have source positions even when it did not come from a text. */
export const inputText = (input: Value = EMPTY_MAP): ParsedText =>
  parseStrictly({ file: '<input>', text: formatJson(input, '  '), confidential: true });

/** Calls a Group, an Assertion or an Include by itself, and gives its result. */
export async function runGroupResource(
  type: string,
  operation: Operation,
  input: ParsedText,
  catalog: Catalog,
  context: Context,
): Promise<Value> {
  const request = {
    operation,
    document: input.source,
    parsed: documentAround(type, input),
    catalog,
    dscCompatible: true,
  };
  const { printed, failure } = await runDocument(request, context);
  if (failure) throw failure;
  return valueAt(printed, ['results', 0, 'result']) ?? null;
}
