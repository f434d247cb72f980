import type { LimitFunction } from 'p-limit';
import { startStopwatch } from '#platform/clock';
import { refreshedEnvironment } from '#platform/refreshed-environment';
import { builtInNamed } from '#resources/built-ins';
import { groupKindOf } from '#shared/document/document';
import { isEnabled, propertiesOf, type ExpandedInstance } from '#shared/document/expand';
import { dependenciesIn } from '#shared/document/instance-graph';
import { errorAt } from '#shared/document/origin';
import { normalId } from '#shared/expression/resource-id';
import type { Results, Scope } from '#shared/expression/scope';
import { walkGraph } from '#shared/graph/walk';
import { asFailure, Failure, messageOf } from '#shared/problem/failure';
import type { InstanceResult, Operation, PlannedInstance, UnknownValues } from '#shared/run/events';
import { restartTarget, type Restart } from '#shared/run/restart';
import { targetOf } from '#shared/schema/keys';
import { EMPTY_MAP, isMap, type ValueMap } from '#shared/value/value';
import { builtInOf } from '../catalog/own-resources';
import type { Context } from '../context';
import type { Resource } from '../resource/resource';
import type { Applier } from './applier';
import { childOf, type Nesting } from './child';
import { accessesFiles, runGroup } from './groups';
import { instanceFailure } from './instance-failure';
import {
  readInstance,
  uninspectedOutput,
  withResult,
  type CompletedInstance,
  type InstanceOutput,
} from './instance-output';
import { discoversLate, loadChild, type Loaded } from './load';
import type { Circumstances, Planner } from './planner';
import type { Reporter } from './reporter';
import { needsElevation, readWithRights, type Elevator, type ResourceCall } from './resource-call';
import { checkSecurityContext, type RunContext } from './run-context';
import { keysFor, select, type KeyOf } from './selection';
import { evaluateKnownProperties, mayBeCausedBy, mayPassLater, UnknownValueTracker } from './unknown-values';

/** One operation over one document: the top one, or a group's. */
export interface DocumentPass {
  readonly run: RunContext;
  readonly operation: Operation;
  readonly reporter: Reporter;
  readonly nesting: Nesting;
  /** The group that holds the document. */
  readonly parent?: Pick<Visit, 'key' | 'wantsElevation' | 'circumstances'>;
  /** Shared by all the documents of a run, so that groups do not multiply the calls that run at once. */
  readonly limit: LimitFunction;
  /** A preview has a planner and a set has an applier, also in the assertions inside them. */
  readonly planner?: Planner;
  readonly applier?: Applier;
  readonly elevator?: Elevator;
  readonly dscCompatible: boolean;
  readonly keepGoing: boolean;
  readonly assumeUnchanged: boolean;
  /** All that the run has asked for so far. */
  readonly restarts: Restart[];
}

/** For a group, it is the innermost instance. */
export interface FailedInstance {
  readonly expanded: ExpandedInstance;
  readonly failure: Failure;
}

export interface PassResult {
  readonly completed: readonly CompletedInstance[];
  readonly failed: readonly FailedInstance[];
  readonly restarts: readonly Restart[];
}

/** How a group fails when its children do. The restarts that the others asked for still count. */
class ChildrenFailed extends Failure {
  constructor(readonly result: PassResult) {
    const failures = result.failed.map(({ failure }) => failure);
    super(
      'failed',
      failures.flatMap(({ diagnostics }) => diagnostics),
      failures[0]?.processExitCode,
    );
  }
}

/** One instance on its way through the loop. */
interface Visit {
  readonly key: string;
  readonly expanded: ExpandedInstance;
  readonly scope: Scope;
  readonly context: Context;
  /** By its own directive, or by that of its document or of a group around it. */
  readonly wantsElevation: boolean;
  circumstances: Circumstances;
  /** What its result will say, however it ends. */
  readonly known: Pick<InstanceResult, 'desired' | 'target' | 'adapter' | 'knownAfterApply'>;
}

/** The one run loop. Order, concurrency, conditions, groups, cancelling and failure are the same for every operation. */
export class DocumentRun {
  readonly results: Results;
  readonly #assumeUnchanged: boolean;
  readonly #keyOf: KeyOf;
  readonly #positions: ReadonlyMap<ExpandedInstance, number>;
  readonly #outputs = new Map<string, InstanceOutput>();
  readonly #ends = new Map<ExpandedInstance, PassResult>();
  readonly #unknowns: UnknownValueTracker | undefined;

  constructor(
    private readonly loaded: Loaded,
    private readonly pass: DocumentPass,
  ) {
    this.#keyOf = keysFor(loaded.graph, pass.parent?.key);
    this.#positions = new Map(loaded.graph.order.map((expanded, index) => [expanded, index]));
    this.#unknowns = pass.operation === 'preview' ? new UnknownValueTracker(loaded.graph) : undefined;
    this.#assumeUnchanged = pass.assumeUnchanged || loaded.document.directives.assumeUnchanged === true;
    const outputOf = (id: string): InstanceOutput | undefined => this.#outputs.get(normalId(id));
    this.results = {
      reference: (id) => outputOf(id)?.reference,
      stateChanged: (id) => outputOf(id)?.changed ?? (this.#assumeUnchanged && outputOf(id) ? false : undefined),
      restartRequired: (kind, name) =>
        pass.restarts
          .map(restartTarget)
          .some((target) => target.kind === kind && (name === undefined || target.name === name)),
    };
  }

  async walk(only?: readonly string[]): Promise<PassResult> {
    const { graph } = this.loaded;
    const { operation, reporter, limit, keepGoing, run } = this.pass;
    const order = only ? select(graph, only, this.#keyOf) : graph.order;
    reporter.emit({ kind: 'planned', instances: order.map((expanded) => this.#describe(expanded)) });

    // What touches files keeps the document's order, so that the apply finds each file as the plan expected it.
    const orderedAccess = operation === 'preview' ? ['read', 'write'] : operation === 'set' ? ['write'] : undefined;
    const keepsOrder = ({ instance: { type, properties } }: ExpandedInstance): boolean =>
      orderedAccess !== undefined && accessesFiles(type, properties, orderedAccess);

    await walkGraph({
      order,
      dependenciesOf: (expanded) => dependenciesIn(graph.needsOf(expanded)),
      isBarrier: (expanded) => graph.needsOf(expanded).isBarrier || keepsOrder(expanded),
      concurrency: limit.concurrency,
      stopAtFailure: operation === 'set' && !keepGoing,
      signal: run.context.signal,
      visit: (expanded) => this.#visit(this.#visitOf(expanded)),
      block: (expanded, failed) => {
        const cause = errorAt(expanded.instance.origin, 'blocked', `It depends on '${failed.name}', which failed.`);
        this.#report(this.#visitOf(expanded), { state: 'blocked', problems: [cause] });
      },
    });

    const ends = (operation === 'export' ? graph.members : order).flatMap((expanded) => this.#ends.get(expanded) ?? []);
    return {
      completed: ends.flatMap(({ completed }) => completed),
      failed: ends.flatMap(({ failed }) => failed),
      restarts: ends.flatMap(({ restarts }) => restarts),
    };
  }

  #describe(expanded: ExpandedInstance): PlannedInstance {
    const { type, origin } = expanded.instance;
    return {
      key: this.#keyOf(expanded),
      parent: this.pass.parent?.key,
      name: expanded.name,
      type,
      file: origin.parsed.source.file,
      path: [...origin.path],
      copyIndex: expanded.scope.loop?.index,
      dependsOn: dependenciesIn(this.loaded.graph.needsOf(expanded)).map(this.#keyOf),
    };
  }

  #visitOf(expanded: ExpandedInstance): Visit {
    const { run, reporter, parent } = this.pass;
    const { document } = this.loaded;
    const key = this.#keyOf(expanded);
    const own = expanded.instance.directives?.securityContext;
    const inheritsElevation = parent?.wantsElevation === true || document.directives.securityContext === 'elevated';
    const outer = parent?.circumstances ?? {
      position: [],
      mayBeSkipped: false,
      isEstimate: false,
      dependsOnChange: false,
    };
    return {
      key,
      expanded,
      scope: { ...expanded.scope, results: this.results },
      context: { ...run.context, log: reporter.logFor(key), bypassCache: discoversLate(document) },
      wantsElevation: own === 'elevated' || (inheritsElevation && own !== 'restricted'),
      circumstances: {
        ...outer,
        position: [...outer.position, this.#positions.get(expanded) ?? 0],
        dependsOnChange: this.#unknowns?.dependsOnChange(expanded) === true || outer.dependsOnChange,
      },
      known: {},
    };
  }

  async #visit(visit: Visit): Promise<boolean> {
    const { key, expanded, scope, context, known } = visit;
    const { operation, reporter, applier } = this.pass;
    const elapsed = startStopwatch();
    reporter.emit({ kind: 'instanceStarted', key });
    try {
      const unknowns = await this.#findUnknowns(visit);
      const isOn = isEnabled(expanded, scope);
      if (!(await (unknowns?.condition ? isOn.catch(() => false) : isOn))) {
        const mayRun = unknowns?.condition && (await this.#describeUninspected(visit).catch(() => ({})));
        this.#report(visit, mayRun ? { ...known, ...mayRun, state: 'willChange' } : { state: 'skipped' });
      } else if (operation === 'set' && applier?.isInPlan(key) === false) {
        context.log(
          'warn',
          `'${expanded.name}' was skipped in the plan, so it is skipped now, though its condition holds.`,
        );
        this.#report(visit, { state: 'skipped' });
      } else {
        const output = await this.#execute(visit).catch((error: unknown) => this.#defer(visit, error));
        this.#succeed(visit, { expanded, output, seconds: elapsed() });
      }
      return true;
    } catch (error) {
      this.#fail(visit, error, elapsed());
      return false;
    }
  }

  async #findUnknowns(visit: Visit): Promise<UnknownValues | undefined> {
    const { expanded, scope, circumstances } = visit;
    const unknowns = await this.#unknowns?.findUnknowns(expanded, scope, this.loaded.isGroup(expanded.instance));
    if (!unknowns && !circumstances.isEstimate) return undefined;
    visit.known.knownAfterApply = unknowns ?? { condition: false, properties: [] };
    visit.circumstances = {
      ...circumstances,
      mayBeSkipped: circumstances.mayBeSkipped || unknowns?.condition === true,
      isEstimate: circumstances.isEstimate || Boolean(unknowns?.properties.length),
    };
    return unknowns;
  }

  async #execute(visit: Visit): Promise<InstanceOutput> {
    const { expanded, scope, context, known } = visit;
    const { run, limit, restarts } = this.pass;
    const { instance } = expanded;
    checkSecurityContext(instance.directives?.securityContext, instance.origin, run);
    if (discoversLate(this.loaded.document)) await run.types.refresh(context);
    const resource = await run.types.resourceOf(instance, context);
    known.adapter = resource.entry.requireAdapter;

    const properties = await propertiesOf(expanded, scope, resource.entry.kind === 'group');
    context.secrets.remember(properties ?? null);
    if (resource.entry.implementation === 'engine') return this.#runGroup(visit, properties);

    const call = await this.#callOf(visit, resource, properties);
    const output = await limit(() => this.#callResource(call, visit.circumstances));
    restarts.push(...output.result.restarts);
    if (output.refreshesEnvironment) run.context = { ...run.context, env: await refreshedEnvironment(run.context) };
    return output;
  }

  /** The one place where the operations differ for a resource. */
  async #callResource(call: ResourceCall, circumstances: Circumstances): Promise<InstanceOutput> {
    const { operation, planner, applier, elevator } = this.pass;
    call.context.signal.throwIfAborted();
    if (operation === 'preview' && planner) return planner.plan(call, circumstances);
    if (operation === 'set' && applier) return applier.apply(call);
    if (operation === 'preview' || operation === 'set')
      throw new TypeError(`A ${operation} was started without its means.`);
    if (planner) return planner.read(operation, call);
    const { result, wasElevated } = await readWithRights(call, elevator, (operations) =>
      readInstance(operation, call, operations),
    );
    return wasElevated ? withResult(result, { needsElevation: true }) : result;
  }

  async #callOf(visit: Visit, resource: Resource, input: ValueMap | undefined): Promise<ResourceCall> {
    const { key, expanded, context, known, wantsElevation } = visit;
    const { run, operation } = this.pass;
    const isGroup = resource.entry.implementation === 'engine';
    const marked =
      input && !isGroup ? context.secrets.markSecrets(await resource.markSecrets(input, context)) : undefined;
    const desired = isMap(marked) ? marked : EMPTY_MAP;
    if (marked) known.desired = desired;
    if (marked && operation !== 'get' && operation !== 'export')
      known.target = targetOf(await resource.schema(context), desired);
    return {
      key,
      expanded,
      resource,
      builtIn: builtInOf(resource.entry),
      catalog: run.types.catalog,
      request: { input, instance: { metadata: expanded.instance.metadata } },
      desired,
      context,
      mustElevate: wantsElevation && !run.isElevated,
    };
  }

  /** In a preview, an instance that fails only for want of an earlier change is listed without being inspected. */
  async #defer(visit: Visit, error: unknown): Promise<InstanceOutput> {
    const { expanded, context, known, circumstances } = visit;
    const { operation, planner } = this.pass;
    if (operation !== 'preview' || error instanceof ChildrenFailed) throw error;
    const unknowns = known.knownAfterApply;
    const writesFiles = builtInNamed(expanded.instance.type)?.fileAccess === 'write';
    const isExcused = unknowns !== undefined && mayBeCausedBy(unknowns, error);
    if (!isExcused && !(mayPassLater(asFailure(error)) && planner?.canDefer(circumstances, writesFiles))) throw error;

    known.knownAfterApply ??= { condition: false, properties: [] };
    const description = await this.#describeUninspected(visit);
    context.log(
      'warn',
      `'${expanded.name}' cannot be previewed until the changes before it are made. ${messageOf(error)}`,
    );
    return withResult(uninspectedOutput(known.desired ?? EMPTY_MAP, unknowns?.properties), description);
  }

  /** What can be said of an instance without calling its resource. It fails for a mistake in a known property. */
  async #describeUninspected(visit: Visit): Promise<Pick<InstanceResult, 'runsCommand' | 'needsElevation'>> {
    const { expanded, scope, context, known, wantsElevation } = visit;
    const { run } = this.pass;
    const input =
      (await evaluateKnownProperties(expanded, known.knownAfterApply?.properties ?? [], scope)) ?? EMPTY_MAP;
    context.secrets.remember(input);
    const resource = await run.types.resourceOf(expanded.instance, context).catch(() => undefined);
    if (!resource) return { needsElevation: (wantsElevation && !run.isElevated) || undefined };
    const call = await this.#callOf(visit, resource, input);
    return { runsCommand: call.builtIn?.runsCommand, needsElevation: (await needsElevation(call)) || undefined };
  }

  async #runGroup(visit: Visit, properties: ValueMap | undefined): Promise<InstanceOutput> {
    const {
      expanded: { instance },
      context,
    } = visit;
    const { run, nesting, reporter, operation, dscCompatible } = this.pass;
    const child = await childOf(instance, properties, nesting, run.types.catalog, context);
    const loaded = await loadChild(
      child,
      groupKindOf(instance.type) === 'assertion' ? 'test' : operation,
      run,
      context,
    );
    const written = context.secrets.markSecrets(properties ?? EMPTY_MAP);

    return runGroup({ instance, operation, written, readsFirst: dscCompatible }, async (childOperation, options) => {
      const pass: DocumentPass = {
        ...this.pass,
        operation: childOperation,
        nesting: child.nesting,
        parent: visit,
        assumeUnchanged: this.#assumeUnchanged,
      };
      // The real pass counts the same instances again.
      const uncounted = { ...run, allowance: { ...run.allowance } };
      const quiet = { run: uncounted, reporter: reporter.muted(), assumeUnchanged: true, restarts: [] };
      const result = await new DocumentRun(loaded, options?.quiet ? { ...pass, ...quiet } : pass).walk();
      if (result.failed.length > 0) throw new ChildrenFailed(result);
      context.signal.throwIfAborted();
      return result.completed;
    });
  }

  #succeed(visit: Visit, completed: CompletedInstance): void {
    const { expanded, seconds, output } = completed;
    this.#outputs.set(expanded.id, output);
    this.#ends.set(expanded, { completed: [completed], failed: [], restarts: output.result.restarts });
    const isOpenedGroup = output.children !== undefined;
    this.#report(visit, { ...visit.known, ...output.result, seconds, result: output.printed }, { isOpenedGroup });
  }

  #fail(visit: Visit, error: unknown, seconds: number): void {
    const { key, expanded, known } = visit;
    const failure = instanceFailure(error, expanded.instance, known.desired);
    const children = error instanceof ChildrenFailed ? error.result : undefined;
    this.#ends.set(expanded, { failed: [{ expanded, failure }], restarts: [], ...children, completed: [] });
    const setCalled = children ? undefined : this.pass.applier?.hasBegun(key);
    const problems = [...failure.diagnostics];
    const result = {
      ...known,
      state: 'failed',
      seconds,
      problems,
      exitCode: failure.processExitCode,
      setCalled,
    } as const;
    this.#report(visit, result, children ? { isOpenedGroup: true } : { failure });
  }

  #report(
    { key, expanded, circumstances }: Visit,
    partial: Partial<InstanceResult> & Pick<InstanceResult, 'state'>,
    ending: Parameters<Planner['record']>[3] = {},
  ): void {
    const { operation, planner, applier, reporter } = this.pass;
    const result = { seconds: 0, differing: [], restarts: [], problems: [], ...partial };
    this.#unknowns?.record(expanded, result);
    if (operation !== 'get') planner?.record(key, circumstances.position, result, ending);
    if (operation === 'set') applier?.record(key, result);
    reporter.emit({ kind: 'instanceFinished', key, outcome: result });
  }
}
