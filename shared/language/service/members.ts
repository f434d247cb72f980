import type { CallNode } from '../../expression/ast';
import { evaluateNode } from '../../expression/evaluate';
import { normalId } from '../../expression/resource-id';
import { describeProperties, type PropertyDescription } from '../../schema/properties';
import { toMap } from '../../value/plain';
import { isMap, kindOf, valueAt, type Path, type Value } from '../../value/value';
import { ifKnown } from '../analysis/not-known';
import type { AnalysisUnit, ExpressionLocation } from '../analysis/unit';

/** The shape of the result of `context()`. */
const CONTEXT = toMap({
  os: { family: '', version: '', edition: '', codename: '', bitness: 0, architecture: '' },
  security: '',
});

function pathOf({ accessors }: CallNode): Path {
  return accessors.map(({ key }) => (key.kind === 'literal' && typeof key.value === 'string' ? key.value : 0));
}

/** The properties of the value that a `reference()` call and its accessors return. */
export async function referencedProperties(
  call: CallNode,
  { scope }: ExpressionLocation,
  unit: AnalysisUnit,
): Promise<PropertyDescription[]> {
  const [argument] = call.name === 'reference' ? call.args : [];
  const id = argument && (await ifKnown(evaluateNode(argument, scope)));
  if (typeof id !== 'string') return [];
  const wanted = normalId(id);
  const schema = unit.instances.find(({ expansion }) => expansion.some((expanded) => expanded.id === wanted))?.known
    ?.schema;
  return schema ? describeProperties(schema, pathOf(call)) : [];
}

/** The keys of the object that a call returns, with the kinds of their values. Empty for a secret. */
export async function knownKeys(call: CallNode, { scope }: ExpressionLocation): Promise<[key: string, kind: string][]> {
  const value: Value | undefined =
    call.name === 'context' ? valueAt(CONTEXT, pathOf(call)) : await ifKnown(evaluateNode(call, scope));
  return isMap(value) ? Array.from(value, ([key, item]) => [key, kindOf(item)]) : [];
}
