import { bindDocument } from '../../document/bind';
import { holdsDocument, type Document } from '../../document/document';
import { evaluateAt } from '../../document/evaluate-at';
import { isEnabled, newBudget, type ExpandedInstance } from '../../document/expand';
import { buildInstanceGraph } from '../../document/instance-graph';
import { within } from '../../document/origin';
import { valuesOf, type SuppliedParameters } from '../../document/parameter-source';
import { readDocument } from '../../document/read';
import { withEdits, type ValueEdit } from '../../scopes/edit-layer';
import { mergeFor } from '../../scopes/merge';
import type { NodeInventory } from '../../scopes/rollout';
import { parseText } from '../../text/parse';
import type { Source } from '../../text/source';
import { formatJson } from '../../value/json';
import { EMPTY_MAP, equals, visitLeaves, type Value } from '../../value/value';
import { ifKnown } from './not-known';

export interface InstanceImpact {
  readonly name: string;
  readonly type: string;
  /** `unknown` if the effect depends on the machine. An instance that is turned off is skipped, not undone. */
  readonly effect: 'turnedOn' | 'turnedOff' | 'changed' | 'unknown';
  readonly properties: readonly string[];
}

/** A group of nodes on which the edits have the same effect. */
export interface Impact {
  readonly nodes: readonly string[];
  readonly instances: readonly InstanceImpact[];
}

/** An instance, evaluated with one set of parameter values. What cannot be evaluated is `undefined`. */
interface EvaluatedInstance {
  readonly expanded: ExpandedInstance;
  readonly runs: boolean | undefined;
  readonly properties: ReadonlyMap<string, Value | undefined>;
}

async function evaluateInstance(expanded: ExpandedInstance): Promise<EvaluatedInstance> {
  const { instance, scope } = expanded;
  const properties = new Map<string, Value | undefined>();
  for (const [name, written] of holdsDocument(instance) ? EMPTY_MAP : (instance.properties ?? EMPTY_MAP)) {
    properties.set(name, await ifKnown(evaluateAt(within(instance.origin, 'properties', name), written, scope)));
  }
  return { expanded, runs: await ifKnown(isEnabled(expanded, scope)), properties };
}

async function evaluate(document: Document, supplied: SuppliedParameters) {
  const { scope, parameters } = await bindDocument(document, supplied);
  const { instances } = await buildInstanceGraph(document, scope, { budget: newBudget(), isGroup: holdsDocument });
  const desired = new Map<string, EvaluatedInstance>();
  for (const expanded of instances)
    desired.set(`${expanded.instance.type} ${expanded.name}`, await evaluateInstance(expanded));
  return { parameters, desired };
}

/** Whether an expression that cannot be evaluated here may read one of the parameters. Any variable might. */
function mayRead(written: Value | undefined, names: readonly string[]): boolean {
  const patterns = ['variables(', ...names.map((name) => `'${name}'`)];
  let found = false;
  visitLeaves(
    written ?? null,
    (leaf) => (found ||= typeof leaf === 'string' && patterns.some((sign) => leaf.includes(sign))),
  );
  return found;
}

function compare(
  before: EvaluatedInstance | undefined,
  after: EvaluatedInstance | undefined,
  names: readonly string[],
): InstanceImpact[] {
  const { expanded } = after ?? before ?? {};
  const [ran, runs] = [before ? before.runs : false, after ? after.runs : false];
  if (!expanded || (ran === false && runs === false)) return [];
  const { type, condition, properties: written } = expanded.instance;
  const impact = (effect: InstanceImpact['effect'], properties: string[] = []): InstanceImpact[] => [
    { name: expanded.name, type, effect, properties },
  ];
  if (ran !== runs) return impact(runs === false ? 'turnedOff' : ran === false ? 'turnedOn' : 'unknown');

  const [changed, unknown]: [string[], string[]] = [[], []];
  for (const [name, value] of after?.properties ?? []) {
    const earlier = before?.properties.get(name);
    if (value !== undefined && earlier !== undefined) {
      if (!equals(value, earlier)) changed.push(name);
    } else if (mayRead(written?.get(name), names)) unknown.push(name);
  }
  if (changed.length > 0) return impact('changed', changed);
  return unknown.length > 0 || (runs === undefined && mayRead(condition, names)) ? impact('unknown', unknown) : [];
}

/** Returns `undefined` if the effective values do not change. */
async function instancesChanged(
  document: Document,
  from: SuppliedParameters,
  to: SuppliedParameters,
  names: readonly string[],
) {
  const [before, after] = [await evaluate(document, from), await evaluate(document, to)];
  if (names.every((name) => equals(before.parameters.get(name) ?? null, after.parameters.get(name) ?? null)))
    return undefined;
  const keys = new Set([...after.desired.keys(), ...before.desired.keys()]);
  return [...keys].flatMap((key) => compare(before.desired.get(key), after.desired.get(key), names));
}

/** Finds the nodes whose values the edits would change, and the effect on their instances. It contacts no machine. */
export async function impactOf(
  source: Source,
  { workspace, layers }: NodeInventory,
  edits: readonly ValueEdit[],
): Promise<Impact[]> {
  const { document } = readDocument({ parsed: parseText(source), path: [] });
  const names = edits.flatMap(({ path }) => path.slice(0, 1));
  const [resolveBefore, resolveAfter] = [mergeFor(workspace, layers), mergeFor(workspace, withEdits(layers, edits))];
  const byValues = new Map<string, InstanceImpact[] | undefined>();
  const byOutcome = new Map<string, { nodes: string[]; instances: InstanceImpact[] }>();
  for (const node of workspace.nodes.keys()) {
    const [from, to] = [resolveBefore(node).parameters, resolveAfter(node).parameters];
    if (equals(valuesOf(from), valuesOf(to))) continue;
    const values = formatJson([valuesOf(from), valuesOf(to)]);
    if (!byValues.has(values)) byValues.set(values, await instancesChanged(document, from, to, names));
    const instances = byValues.get(values);
    if (!instances) continue;
    const outcome = JSON.stringify(instances);
    const group = byOutcome.get(outcome) ?? { nodes: [], instances };
    group.nodes.push(node);
    byOutcome.set(outcome, group);
  }
  return [...byOutcome.values()];
}
