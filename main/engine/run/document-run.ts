import { startStopwatch } from '#platform/clock';
import { refreshedEnvironment } from '#platform/refreshed-environment';
import { groupKindOf } from '#shared/document/document';
import { evaluateProperties, isEnabled, type ExpandedInstance } from '#shared/document/expand';
import { dependenciesIn } from '#shared/document/instance-graph';
import { errorAt } from '#shared/document/origin';
import { normalId } from '#shared/expression/resource-id';
import type { Results } from '#shared/expression/scope';
import { walkGraph } from '#shared/graph/walk';
import type { ResourceEntry } from '#shared/manifest/entry';
import { ownEditionOf } from '#shared/manifest/powershell';
import { Failure } from '#shared/problem/failure';
import type { InstanceResult, PlannedInstance, UnknownValues } from '#shared/run/events';
import { restartTarget, type Restart } from '#shared/run/restart';
import { asMap, EMPTY_MAP, type ValueMap } from '#shared/value/value';
import { readChild } from './child';
import { accessesFiles, runGroup } from './groups';
import { instanceFailure } from './instance-failure';
import type { CompletedInstance, InstanceOutput } from './instance-output';
import { buildGraph, discoversLate, loadChild, type Loaded } from './load';
import { nestingOutput, readNested } from './nested-instances';
import type { Planner } from './planner';
import { checkSecurityContext } from './run-context';
import { keysFor, select, type KeyOf } from './selection';
import { UnknownValueTracker } from './unknown-values';
import { callResource, createCall, deferToApply, describeUninspected, type DocumentPass, type Visit } from './visit';

/** An instance that failed. For a group, this is the child that failed, not the group. */
export interface FailedInstance {
  readonly expanded: ExpandedInstance;
  readonly failure: Failure;
}

export interface PassResult {
  readonly completed: readonly CompletedInstance[];
  readonly failed: readonly FailedInstance[];
  readonly restarts: readonly Restart[];
}

/** The failure of a group whose children failed. It carries their results, so restart requests are not lost. */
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

/** The run loop for all operations. It handles order, concurrency, conditions, groups, cancellation and failure. */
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
    const { operation, reporter, limit, keepGoing, run, narrow } = this.pass;
    const order = only ? select(graph, only, this.#keyOf) : graph.order;
    reporter.emit({ kind: 'planned', instances: order.map((expanded) => this.#describe(expanded)) });

    // Instances that access files run in document order, so that the apply finds each file as the plan expected.
    const orderedAccess = operation === 'preview' ? ['read', 'write'] : operation === 'set' ? ['write'] : undefined;
    const keepsOrder = ({ instance: { type, properties } }: ExpandedInstance): boolean =>
      orderedAccess !== undefined && accessesFiles(type, properties, orderedAccess);

    await walkGraph({
      order,
      dependenciesOf: (expanded) => dependenciesIn(graph.needsOf(expanded)),
      isBarrier: (expanded) => graph.needsOf(expanded).isBarrier || keepsOrder(expanded) || narrow !== undefined,
      concurrency: limit.concurrency,
      stopAtFailure: operation === 'set' && !keepGoing,
      signal: run.context.signal,
      visit: (expanded) => this.#visit(this.#visitOf(expanded)),
      block: (expanded, failed) => {
        const cause = errorAt(expanded.instance.origin, 'blocked', `It depends on '${failed.name}', which failed.`);
        this.#report(this.#visitOf(expanded), { state: 'blocked', problems: [cause] });
      },
    });

    const ends = (operation === 'export' ? graph.instances : order).flatMap(
      (expanded) => this.#ends.get(expanded) ?? [],
    );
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
    const { run, reporter, parent, narrow } = this.pass;
    const { document } = this.loaded;
    const key = this.#keyOf(expanded);
    const own = expanded.instance.directives?.securityContext;
    const inheritsElevation = parent?.wantsElevation === true || document.directives.securityContext === 'elevated';
    const outer = parent?.planning ?? {
      position: [],
      mayBeSkipped: false,
      isEstimate: false,
      dependsOnChange: false,
    };
    return {
      key,
      expanded,
      scope: { ...expanded.scope, results: this.results },
      context: {
        ...(narrow?.(run.context) ?? run.context),
        log: reporter.logFor(key),
        bypassCache: discoversLate(document),
      },
      wantsElevation: own === 'elevated' || (inheritsElevation && own !== 'restricted'),
      planning: {
        ...outer,
        position: [...outer.position, this.#positions.get(expanded) ?? 0],
        // Under an adapter there is no `dependsOn`: the order stands for it.
        dependsOnChange:
          (narrow ? this.#unknowns?.hasChanges : this.#unknowns?.dependsOnChange(expanded)) === true ||
          outer.dependsOnChange,
      },
      known: {},
    };
  }

  async #visit(visit: Visit): Promise<boolean> {
    const { key, expanded, scope, context, known } = visit;
    const { operation, reporter, applier, dscCompatible } = this.pass;
    const elapsed = startStopwatch();
    reporter.emit({ kind: 'instanceStarted', key });
    try {
      const unknowns = await this.#findUnknowns(visit);
      const isOn = isEnabled(expanded, scope);
      // Expand a group whose condition may yet become true, so that the plan lists its instances.
      const mustOpen = unknowns?.condition === true && !dscCompatible && this.loaded.isGroup(expanded.instance);
      if (!(await (unknowns?.condition ? isOn.catch(() => false) : isOn)) && !mustOpen) {
        const mayRun = unknowns?.condition && (await describeUninspected(visit, this.pass).catch(() => ({})));
        this.#report(visit, mayRun ? { ...known, ...mayRun, state: 'willChange' } : { state: 'skipped' });
      } else if (operation === 'set' && applier?.isInPlan(key) === false) {
        context.log(
          'warn',
          `'${expanded.name}' was skipped in the plan, so it is skipped now, though its condition holds.`,
        );
        this.#report(visit, { state: 'skipped' });
      } else {
        const output = await this.#execute(visit).catch((error: unknown) => {
          // Do not defer the group: deferral was already tried for each failed child.
          if (error instanceof ChildrenFailed) throw error;
          return deferToApply(visit, this.pass, error);
        });
        this.#succeed(visit, { expanded, output, seconds: elapsed() });
      }
      return true;
    } catch (error) {
      this.#fail(visit, error, elapsed());
      return false;
    }
  }

  async #findUnknowns(visit: Visit): Promise<UnknownValues | undefined> {
    const { expanded, scope, planning } = visit;
    const unknowns = await this.#unknowns?.findUnknowns(expanded, scope, this.loaded.isGroup(expanded.instance));
    if (!unknowns && !planning.isEstimate && !planning.mayBeSkipped) return undefined;
    visit.known.knownAfterApply = unknowns ?? { condition: planning.mayBeSkipped, properties: [] };
    visit.planning = {
      ...planning,
      mayBeSkipped: planning.mayBeSkipped || unknowns?.condition === true,
      isEstimate: planning.isEstimate || Boolean(unknowns?.properties.length),
    };
    return unknowns;
  }

  async #execute(visit: Visit): Promise<InstanceOutput> {
    const { expanded, scope, context, known } = visit;
    const { run, limit, restarts } = this.pass;
    const { instance } = expanded;
    checkSecurityContext(instance.directives?.securityContext, instance.origin, run);
    if (discoversLate(this.loaded.document)) await run.types.refresh(context);
    const resource = await run.types.openResourceFor(instance, context);
    known.adapter = resource.entry.requireAdapter;

    const properties = await evaluateProperties(expanded, scope, resource.entry.kind === 'group');
    context.secrets.remember(properties ?? null);
    if (resource.entry.implementation === 'engine') return this.#runGroup(visit, properties);
    if (resource.entry.kind === 'adapter' && ownEditionOf(resource.entry))
      return this.#runNested(visit, resource.entry, properties);

    const call = await createCall(visit, this.pass, resource, properties);
    const output = await limit(() => callResource(call, visit.planning, this.pass));
    restarts.push(...output.result.restarts);
    if (output.refreshesEnvironment) run.context = { ...run.context, env: await refreshedEnvironment(run.context) };
    return output;
  }

  async #runGroup(visit: Visit, properties: ValueMap | undefined): Promise<InstanceOutput> {
    const {
      expanded: { instance },
      context,
    } = visit;
    const { run, nesting, reporter, operation, dscCompatible } = this.pass;
    const child = await readChild(instance, properties, nesting, run.types.catalog, context);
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
      // A quiet pass gets a copy of the instance budget, so that its instances do not count twice against the limit.
      const uncounted = { ...run, budget: { ...run.budget } };
      const quiet = { run: uncounted, reporter: reporter.muted(), assumeUnchanged: true, restarts: [] };
      const result = await new DocumentRun(loaded, options?.quiet ? { ...pass, ...quiet } : pass).walk();
      if (result.failed.length > 0) throw new ChildrenFailed(result);
      context.signal.throwIfAborted();
      return result.completed;
    });
  }

  /** Each instance under one of our PowerShell adapters is planned, applied and reported by itself. */
  async #runNested(visit: Visit, entry: ResourceEntry, properties: ValueMap = EMPTY_MAP): Promise<InstanceOutput> {
    const { run, operation } = this.pass;
    const { bound, narrow } = readNested(visit.expanded.instance, properties, this.loaded);
    const graph = await buildGraph(bound, operation, run, narrow(visit.context));
    const result = await new DocumentRun({ ...bound, graph }, { ...this.pass, parent: visit, narrow }).walk();
    if (result.failed.length > 0) throw new ChildrenFailed(result);
    const { context } = visit;
    context.signal.throwIfAborted();
    const written = asMap(context.secrets.markSecrets(properties));
    return nestingOutput({ entry, operation, written, children: result.completed, context });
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
    { key, expanded, planning }: Visit,
    partial: Partial<InstanceResult> & Pick<InstanceResult, 'state'>,
    ending: Parameters<Planner['record']>[3] = {},
  ): void {
    const { operation, planner, applier, reporter } = this.pass;
    const result = { seconds: 0, differing: [], restarts: [], problems: [], ...partial };
    this.#unknowns?.record(expanded, result);
    if (operation !== 'get') planner?.record(key, planning.position, result, ending);
    if (operation === 'set') applier?.record(key, result);
    reporter.emit({ kind: 'instanceFinished', key, outcome: result });
  }
}
