import type { ResourceEntry } from '#shared/manifest/entry';
import { Failure, failure } from '#shared/problem/failure';
import { parseStrictly } from '#shared/text/parse';
import { describeKind, isMap, type Value, type ValueMap } from '#shared/value/value';
import type { Context } from '../../../engine/context';
import type { Catalog } from '../../../engine/discovery/catalog';
import { discover } from '../../../engine/discovery/discover';
import { openResource, refuseAdapter } from '../../../engine/resource/open';
import type { Resource } from '../../../engine/resource/resource';
import { printedResult } from '../../../engine/run/printed-result';
import { EXIT, ExitFailure } from '../../exit-code';
import { readInput } from '../../input';
import type { Session } from '../../session';
import type { CallOptions, TypeOptions } from './options';

export async function findResource(
  { type, version }: TypeOptions,
  catalog: Catalog,
  context: Context,
): Promise<Resource> {
  const entry = await catalog.find({ type, version }, context).catch((error: unknown) => {
    const isUnknown = error instanceof Failure && error.kind === 'not-found';
    throw isUnknown ? new ExitFailure(EXIT.resourceNotFound, error) : error;
  });
  refuseAdapter(entry);
  return openResource(entry, catalog);
}

interface Call {
  readonly resource: Resource;
  readonly catalog: Catalog;
  readonly input?: Value;
}

/** Faults are found in Microsoft's order, as each has its own exit code: the input's come before the type's. */
export async function prepareCall(options: CallOptions, session: Session, { needsInput = false } = {}): Promise<Call> {
  const catalog = await discover(session.context);
  const source = await readInput(options, catalog, session);
  if (!source && needsInput) {
    const hint = "Give it with '--input TEXT' or '--file PATH'.";
    throw failure('argument', `The desired state of the ${options.type} instance is required.`, { hint });
  }
  // Until the schema is known, any property may be a sensitive one.
  const input = source && parseStrictly({ ...source, confidential: true }).value;
  return { resource: await findResource(options, catalog, session.context), catalog, input };
}

export function propertiesOf({ resource, input }: Call): ValueMap | undefined {
  if (input === undefined || isMap(input)) return input;
  throw failure('invalid', `The input of ${resource.entry.type} must be an object, not ${describeKind(input)}.`, {
    hint: "Write it as 'name: value', with a space after the colon, or as JSON.",
  });
}

/** Group, Assertion and Include have no process of their own, and so nothing to delete or to list. */
export function refuseGroup({ type, implementation }: ResourceEntry, operation: string): void {
  if (implementation === 'engine') throw failure('failed', `${type} has no ${operation} operation.`);
}

/** Runs one operation, and gives its result in the shape that is printed. */
export async function perform(
  operation: 'get' | 'test' | 'set' | 'preview',
  call: Call,
  context: Context,
): Promise<Value> {
  const { resource, catalog } = call;
  const input = propertiesOf(call);
  if (resource.entry.implementation === 'engine') {
    const { runGroupResource } = await import('../../../engine/run/group-resource');
    const report = await runGroupResource(resource.entry, operation, input, catalog, context);
    if (report.failure) throw report.failure;
    return report.result ?? null;
  }
  const method = operation === 'preview' ? 'set' : operation;
  return printedResult(await resource[method]({ input, whatIf: operation === 'preview' }, context));
}
