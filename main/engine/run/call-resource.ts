import type { ResourceEntry } from '#shared/manifest/entry';
import { failure } from '#shared/problem/failure';
import type { ParsedText } from '#shared/text/parse';
import { describeKind, isMap, type Value, type ValueMap } from '#shared/value/value';
import type { Catalog } from '../catalog/catalog';
import type { Context } from '../context';
import type { Resource, ResourceRequest } from '../resource/resource';
import { printedResult } from './instance-output';

/** A call of one resource by itself, outside any document. */
export interface DirectCall extends Pick<ResourceRequest, 'pretestOnly'> {
  readonly resource: Resource;
  readonly catalog: Catalog;
  readonly input?: Value;
  /** The text that the input was read from, if there is one. */
  readonly written?: ParsedText;
}

export function propertiesOf({ resource, input }: DirectCall): ValueMap | undefined {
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
  call: DirectCall,
  context: Context,
): Promise<Value> {
  const { resource, catalog, pretestOnly } = call;
  const input = propertiesOf(call);
  if (resource.entry.implementation === 'engine') {
    const { inputText, runGroupResource } = await import('./group-resource');
    return runGroupResource(resource.entry.type, operation, call.written ?? inputText(input), catalog, context);
  }
  const method = operation === 'preview' ? 'set' : operation;
  return printedResult(await resource[method]({ input, whatIf: operation === 'preview', pretestOnly }, context));
}
