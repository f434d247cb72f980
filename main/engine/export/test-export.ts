import { suppliedFrom } from '#shared/document/parameter-source';
import type { ExportedDocument } from '#shared/export/document';
import { formatJson } from '#shared/value/json';
import type { Context } from '../context';
import type { RunRequest, RunResult } from '../run/request';
import { runDocument } from '../run/run';

/** Tests the machine against its own export, with the exported values for the secure parameters. */
export function testExport(
  { document, secureValues }: ExportedDocument,
  options: Pick<RunRequest, 'catalog' | 'onEvent'>,
  context: Context,
): Promise<RunResult> {
  const source = { file: 'export', text: formatJson(document, '  ') };
  const parameters = suppliedFrom(secureValues);
  return runDocument({ ...options, operation: 'test', document: source, parameters, keepGoing: true }, context);
}
