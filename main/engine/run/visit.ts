// What the run loop does with one instance of a resource.
import type { LimitFunction } from 'p-limit';
import { builtInNamed } from '#resources/built-ins';
import type { ExpandedInstance } from '#shared/document/expand';
import type { Scope } from '#shared/expression/scope';
import { asFailure, messageOf } from '#shared/problem/failure';
import type { InstanceResult, Operation } from '#shared/run/events';
import type { Restart } from '#shared/run/restart';
import { targetOf } from '#shared/schema/keys';
import { asMap, EMPTY_MAP, without, type ValueMap } from '#shared/value/value';
import { builtInOf } from '../catalog/own-resources';
import type { Context } from '../context';
import type { Resource } from '../resource/resource';
import type { Applier } from './applier';
import type { Nesting } from './child';
import { readInstance, uninspectedOutput, withResult, type InstanceOutput } from './instance-output';
import type { Planner, PlanningContext } from './planner';
import type { Reporter } from './reporter';
import { needsElevation, readWithRights, type Elevator, type ResourceCall } from './resource-call';
import type { RunContext } from './run-context';
import { evaluateKnownProperties, mayBeCausedBy, mayPassLater } from './unknown-values';

/** One operation over one document: the top one, or a group's. */
export interface DocumentPass {
  readonly run: RunContext;
  readonly operation: Operation;
  readonly reporter: Reporter;
  readonly nesting: Nesting;
  /** The group that holds the document. */
  readonly parent?: Pick<Visit, 'key' | 'wantsElevation' | 'planning'>;
  /** Present for the instances under a PowerShell adapter, which run in order. It gives the context for them. */
  readonly narrow?: (context: Context) => Context;
  /** Shared by all the documents of a run, so that groups do not multiply the calls that run at once. */
  readonly limit: LimitFunction;
  /** A preview has a planner and a set has an applier, also in the assertions inside them. */
  readonly planner?: Planner;
  readonly applier?: Applier;
  readonly elevator?: Elevator;
  readonly dscCompatible: boolean;
  readonly keepGoing: boolean;
  readonly assumeUnchanged: boolean;
  /** The restarts that resources have requested so far in this run. */
  readonly restarts: Restart[];
}

/** The state of one instance while the run loop processes it. */
export interface Visit {
  readonly key: string;
  readonly expanded: ExpandedInstance;
  readonly scope: Scope;
  readonly context: Context;
  /** Elevation is requested by the instance's own directive, its document's or an enclosing group's. */
  readonly wantsElevation: boolean;
  planning: PlanningContext;
  /** Result fields that are filled in along the way, and reported on both success and failure. */
  readonly known: Pick<InstanceResult, 'desired' | 'target' | 'adapter' | 'knownAfterApply'>;
}

/** Dispatches a resource call by operation: to the planner, the applier or a plain read. */
export async function callResource(
  call: ResourceCall,
  planning: PlanningContext,
  pass: DocumentPass,
): Promise<InstanceOutput> {
  const { operation, planner, applier, elevator } = pass;
  call.context.signal.throwIfAborted();
  if (operation === 'preview' && planner) return planner.plan(call, planning);
  if (operation === 'set' && applier) return applier.apply(call);
  if (operation === 'preview' || operation === 'set')
    throw new TypeError(`The ${operation} has no planner or applier.`);
  if (planner) return planner.read(operation, call);
  const { result, wasElevated } = await readWithRights(call, elevator, (operations) =>
    readInstance(operation, call, operations),
  );
  return wasElevated ? withResult(result, { needsElevation: true }) : result;
}

export async function createCall(
  visit: Visit,
  pass: DocumentPass,
  resource: Resource,
  input: ValueMap | undefined,
): Promise<ResourceCall> {
  const { key, expanded, context, known, wantsElevation } = visit;
  const { run, operation } = pass;
  const isGroup = resource.entry.implementation === 'engine';
  const marked =
    input && !isGroup ? context.secrets.markSecrets(await resource.markSecrets(input, context)) : undefined;
  const desired = asMap(marked);
  const builtIn = builtInOf(resource.entry);
  if (marked) known.desired = (builtIn?.hiddenProperties ?? []).reduce((shown, name) => without(shown, name), desired);
  // A change has its own target. This one is for a test, and for an instance that cannot be inspected.
  if (marked && operation !== 'get' && operation !== 'export') {
    known.target = targetOf(await resource.schema(context), desired);
  }
  return {
    key,
    expanded,
    resource,
    builtIn,
    catalog: run.types.catalog,
    request: { input, instance: { metadata: expanded.instance.metadata } },
    desired,
    context,
    mustElevate: wantsElevation && !run.isElevated,
  };
}

/** In a preview, defers an instance that may have failed only because an earlier change is still pending. */
export async function deferToApply(visit: Visit, pass: DocumentPass, error: unknown): Promise<InstanceOutput> {
  const { expanded, context, known, planning } = visit;
  const { operation, planner } = pass;
  if (operation !== 'preview') throw error;
  const unknowns = known.knownAfterApply;
  const writesFiles = builtInNamed(expanded.instance.type)?.fileAccess === 'write';
  const isDueToUnknown = unknowns !== undefined && mayBeCausedBy(unknowns, error);
  if (!isDueToUnknown && !(mayPassLater(asFailure(error)) && planner?.canDefer(planning, writesFiles))) throw error;

  known.knownAfterApply ??= { condition: false, properties: [] };
  const description = await describeUninspected(visit, pass);
  context.log(
    'warn',
    `'${expanded.name}' cannot be previewed until the changes before it are made. ${messageOf(error)}`,
  );
  return withResult(uninspectedOutput(known.desired ?? EMPTY_MAP, unknowns?.properties), description);
}

/** What can be said of an instance without calling its resource. It fails for a mistake in a known property. */
export async function describeUninspected(
  visit: Visit,
  pass: DocumentPass,
): Promise<Pick<InstanceResult, 'runsCommand' | 'needsElevation'>> {
  const { expanded, scope, context, known, wantsElevation } = visit;
  const { run } = pass;
  const input = (await evaluateKnownProperties(expanded, known.knownAfterApply?.properties ?? [], scope)) ?? EMPTY_MAP;
  context.secrets.remember(input);
  const resource = await run.types.openResourceFor(expanded.instance, context).catch(() => undefined);
  if (!resource) return { needsElevation: (wantsElevation && !run.isElevated) || undefined };
  const call = await createCall(visit, pass, resource, input);
  return { runsCommand: call.builtIn?.runsCommand, needsElevation: (await needsElevation(call)) || undefined };
}
