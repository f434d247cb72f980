import { groupKindOf } from '#shared/document/document';
import { DOCUMENT_SCHEMA_URI } from '#shared/document/schema-uri';
import { escapeLiteral } from '#shared/expression/parse';
import type { ResourceEntry } from '#shared/manifest/entry';
import type { Operation } from '#shared/state/events';
import { formatJson } from '#shared/value/json';
import { toMap } from '#shared/value/plain';
import { mapLeaves, valueAt, type Value, type ValueMap } from '#shared/value/value';
import type { Context } from '../context';
import type { Catalog } from '../discovery/catalog';
import type { RunReport } from './request';
import { runConfiguration } from './run';

/** Calls a Group, an Assertion or an Include by itself, as the one instance of a document. */
export async function runGroupResource(
  { type }: ResourceEntry,
  operation: Operation,
  input: ValueMap | undefined,
  catalog: Catalog,
  context: Context,
): Promise<RunReport & { readonly result?: Value }> {
  // A document evaluates an Include's properties, but the input of a resource is never an expression.
  const asWritten = (leaf: Value): Value => (typeof leaf === 'string' ? escapeLiteral(leaf) : leaf);
  const properties = input && groupKindOf(type) === 'include' ? mapLeaves(input, asWritten) : input;
  const text = formatJson(toMap({ $schema: DOCUMENT_SCHEMA_URI, resources: [{ type, properties }] }), '  ');
  const report = await runConfiguration(
    { operation, document: { file: '<input>', text, confidential: true }, catalog },
    context,
  );
  return { ...report, result: valueAt(report.printed, ['results', 0, 'result']) };
}
