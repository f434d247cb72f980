// Fingerprints a plan as a list of facts: its inputs and what it shows. Two plans are the same if their facts are.
import { createHmac, randomBytes } from 'node:crypto';
import { hostname } from 'node:os';
import { fileEffectsOf, itemEffectsOf, type FileEffect, type FileNode } from '#shared/run/change';
import { instanceKey } from '#shared/run/events';
import { formatJson } from '#shared/value/json';
import { toValue } from '#shared/value/plain';
import { reveal, valueAt, type Value } from '#shared/value/value';
import type { Plan, PlanEntry, ReviewedPlan } from '../engine/run/plan';
import type { Configuration, PlanHashing } from '../engine/run/request';

export const FACT_KINDS = ['machine', 'folder', 'document', 'file', 'parameter', 'resource', 'input', 'state'] as const;
const MAX_DIFFERENCES = 20;

export interface FactId {
  readonly kind: (typeof FACT_KINDS)[number];
  /** The path of a file, the name of a parameter, or the key of an instance. */
  readonly name: string;
}

/** One part of a plan's fingerprint. `data` can hold secrets. */
export interface Fact extends FactId {
  readonly data: unknown;
}

export const serializeFact = (data: unknown): string => formatJson(reveal(toValue(data)));
export const hmacOf = (key: string, text: string): string => createHmac('sha256', key).update(text).digest('hex');
export const newHashKey = (): string => randomBytes(32).toString('base64url');

/** Permissions count only for a node on the disk: those of a pending file depend on who applies the plan. */
const nodeFacts = (node: FileNode | undefined): unknown =>
  node && [node.kind, node.target, node.sha256, node.onDisk && [node.mode, node.uid, node.gid]];

const effectFacts = ({ path, before, after, permissions, entries = [] }: FileEffect): unknown => [
  path,
  nodeFacts(before),
  nodeFacts(after),
  permissions,
  entries.map(({ path: inside, node }) => [
    inside,
    nodeFacts(node),
    node?.kind === 'file' && [node.size, node.onDisk?.modifiedAt],
  ]),
];

/** What the plan does with the instance, without any value. */
export const outlineOf = ({ isListed, change, failure }: PlanEntry): unknown => [
  isListed,
  change?.action,
  failure !== undefined,
];

/**
 * What the plan shows of the machine. The rest of a state may differ from one reading to the next, as an uptime does,
 * and so may whatever an outside resource predicts.
 */
function stateFacts({ change, input, resource }: PlanEntry): unknown {
  if (!change || change.action === 'none') return null;
  const isBuiltIn = resource?.implementation === 'built-in';
  const names = ['_exist', ...(input?.keys() ?? []), ...(isBuiltIn ? change.differing : [])];
  const partOf = (state: Value): unknown => names.map((name) => valueAt(state, [name]));
  const before = isBuiltIn && change.action === 'delete' ? change.before : partOf(change.before);
  return [before, isBuiltIn && partOf(change.after), fileEffectsOf(change).map(effectFacts), itemEffectsOf(change)];
}

function instanceFacts(key: string, entry: PlanEntry): Fact[] {
  const { resource, input } = entry;
  const location = resource?.implementation === 'built-in' ? undefined : resource?.path;
  return [
    { kind: 'resource', name: key, data: [resource?.type, resource?.version, location] },
    { kind: 'input', name: key, data: input },
    { kind: 'state', name: key, data: [outlineOf(entry), stateFacts(entry)] },
  ];
}

/** Without a plan, there are only the facts of the request. */
export function factsOf(configuration: Configuration, plan: Plan | undefined): Fact[] {
  const { document, configRoot, systemRoot, parameters = [] } = configuration;
  // Sort by name: instances are planned concurrently and finish in any order.
  const byName = <Item>(items: Iterable<[string, Item]> = []): [string, Item][] =>
    [...items].sort(([a], [b]) => (a < b ? -1 : 1));
  return [
    { kind: 'machine', name: '', data: hostname() },
    { kind: 'folder', name: '', data: [configRoot, systemRoot] },
    { kind: 'document', name: '', data: document.text },
    ...byName(parameters).map(([name, { value }]): Fact => ({ kind: 'parameter', name, data: value })),
    ...byName(plan?.pinned.sources).map(([name, { text }]): Fact => ({ kind: 'file', name, data: text })),
    ...byName(plan?.entries).flatMap(([key, entry]) => instanceFacts(key, entry)),
  ];
}

function instanceName(key: string): string {
  const nameIn = (id: string): string => decodeURIComponent(id.slice(id.indexOf(':') + 1));
  return `'${key.split(instanceKey('', '')).map(nameIn).join(' › ')}'`;
}

function describeChanged({ kind, name }: FactId, plan: Plan | undefined): string {
  switch (kind) {
    case 'machine':
      return 'The plan was made on another machine.';
    case 'folder':
      return "The document's folder or the system root is not the same.";
    case 'document':
      return 'The document has changed.';
    case 'file':
      return `The included file ${name} has changed.`;
    case 'parameter':
      return `The parameter '${name}' has changed.`;
    case 'resource': {
      const now = plan?.entries.get(name)?.resource;
      return `The resource of ${instanceName(name)} has changed${now ? `: it is now ${now.type} ${now.version}` : ''}.`;
    }
    case 'input':
      return `The properties of ${instanceName(name)} have changed.`;
    case 'state':
      return `The state of ${instanceName(name)} has changed.`;
  }
}

const isOfInstance = ({ kind }: FactId): boolean => kind === 'resource' || kind === 'input' || kind === 'state';

/** Describes each fact that has changed in a sentence, with at most one sentence per instance. */
export function compareFacts<Earlier extends FactId>(
  earlier: readonly Earlier[],
  configuration: Configuration,
  plan: Plan | undefined,
  isSame: (earlier: Earlier, fact: Fact) => boolean,
): string[] {
  const idOf = ({ kind, name }: FactId): string => `${kind} ${name}`;
  const unmatched = new Map(earlier.map((fact) => [idOf(fact), fact]));
  const sentences = new Map<string, string>();
  const add = (fact: FactId, sentence: string): void => {
    const subject = isOfInstance(fact) ? fact.name : idOf(fact);
    if (!sentences.has(subject)) sentences.set(subject, sentence);
  };
  for (const fact of factsOf(configuration, plan)) {
    const before = unmatched.get(idOf(fact));
    unmatched.delete(idOf(fact));
    if (!before && isOfInstance(fact)) add(fact, `${instanceName(fact.name)} was not in the plan.`);
    else if (!before || !isSame(before, fact)) add(fact, describeChanged(fact, plan));
  }
  for (const fact of unmatched.values()) {
    if (fact.kind === 'parameter') add(fact, `The parameter '${fact.name}' is no longer given.`);
    else if (plan && isOfInstance(fact)) add(fact, `${instanceName(fact.name)} is no longer in the plan.`);
  }
  const all = [...sentences.values()];
  return all.length > MAX_DIFFERENCES
    ? [...all.slice(0, MAX_DIFFERENCES), `And ${all.length - MAX_DIFFERENCES} more.`]
    : all;
}

/** For a plan that is reviewed while this process waits. */
export function reviewedInMemory(configuration: Configuration, plan: Plan): ReviewedPlan {
  const earlier = factsOf(configuration, plan);
  const isSame = (one: Fact, other: Fact): boolean => serializeFact(one.data) === serializeFact(other.data);
  return {
    time: plan.pinned.time,
    only: plan.only,
    differences: (now) => compareFacts(earlier, configuration, now, isSame),
  };
}

/** The plan's time, and one keyed hash of all its facts. */
export function planHashOf(configuration: Configuration, plan: Plan, { key, temporaryFolder }: PlanHashing): string {
  const hmac = createHmac('sha256', key);
  const folder = temporaryFolder === undefined ? undefined : formatJson(temporaryFolder).slice(1, -1);
  for (const fact of factsOf(configuration, plan)) {
    const text = serializeFact(fact);
    hmac.update(folder === undefined ? text : text.replaceAll(folder, ''));
  }
  return `${plan.pinned.time.getTime()}-${hmac.digest('hex')}`;
}

/** For a plan that is reviewed in another process: the console's window, or the controller of a fleet. */
export function reviewedByHash(configuration: Configuration, planHash: string, hashing: PlanHashing): ReviewedPlan {
  const time = /^\d{1,14}(?=-)/.exec(planHash)?.[0];
  return {
    time: time === undefined ? new Date() : new Date(Number(time)),
    differences: (plan) =>
      !plan || planHashOf(configuration, plan, hashing) === planHash
        ? []
        : ['The machine, the document or one of its inputs has changed.'],
  };
}
