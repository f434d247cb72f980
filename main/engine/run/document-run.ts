import { startStopwatch } from '#platform/clock';
import { refreshedEnvironment } from '#platform/refreshed-environment';
import { groupKindOf } from '#shared/document/document';
import { isEnabled, propertiesOf, type ExpandedInstance } from '#shared/document/expand';
import { dependenciesIn } from '#shared/document/instance-graph';
import { errorAt } from '#shared/document/origin';
import { normalId } from '#shared/expression/resource-id';
import type { Results, Scope } from '#shared/expression/scope';
import { walkGraph } from '#shared/graph/walk';
import { messageOf } from '#shared/problem/failure';
import type { InstanceResult, PlannedInstance, UnknownValues } from '#shared/run/events';
import { restartTarget, type Restart } from '#shared/run/restart';
import { EMPTY_MAP, type ValueMap } from '#shared/value/value';
import type { Context } from '../context';
import type { Resource } from '../resource/resource';
import { childOf } from './child';
import { checkSecurityContext } from './directives';
import { foreseeEffects } from './effects';
import { Foresight, isExcusedBy, knownPropertiesOf, unaskedStep } from './foresight';
import { groupStep } from './groups';
import { instanceFailure } from './instance-failure';
import { discoversLate, loadChild, type Loaded } from './load';
import { ChildrenFailed, type Fault, type Pass, type PassResult } from './pass';
import { keysFor, select, type KeyOf } from './selection';
import type { Finished, Step } from './step';
import type { Turn } from './turn';

/** One instance on its way through the loop. */
interface Visit {
  readonly member: ExpandedInstance;
  readonly scope: Scope;
  readonly context: Context;
  /** What its outcome will say, however it ends. */
  readonly known: Pick<InstanceResult, 'desired' | 'adapter' | 'knownAfterApply'>;
}

/** The one run loop. Order, concurrency, conditions, groups, cancelling and failure are the same for every operation. */
export class DocumentRun {
  readonly results: Results;
  private readonly assumeUnchanged: boolean;
  private readonly keyOf: KeyOf;
  private readonly steps = new Map<string, Step>();
  private readonly ends = new Map<ExpandedInstance, PassResult>();
  private readonly foresight: Foresight | undefined;

  constructor(
    private readonly loaded: Loaded,
    private readonly pass: Pass,
  ) {
    this.keyOf = keysFor(loaded.plan, pass.parentKey);
    this.foresight = pass.operation === 'preview' ? new Foresight(loaded.plan.order) : undefined;
    const stepOf = (id: string): Step | undefined => this.steps.get(normalId(id));
    this.assumeUnchanged = pass.assumeUnchanged || loaded.document.directives.assumeUnchanged === true;
    this.results = {
      reference: (id) => stepOf(id)?.reference,
      stateChanged: (id) => stepOf(id)?.changed ?? (this.assumeUnchanged && stepOf(id) ? false : undefined),
      restartRequired: (kind, name) =>
        pass.restarts
          .map(restartTarget)
          .some((target) => target.kind === kind && (name === undefined || target.name === name)),
    };
  }

  async run(only?: readonly string[]): Promise<PassResult> {
    const { plan } = this.loaded;
    const { operation, reporter, limit, keepGoing, site } = this.pass;
    const order = only ? select(plan, only, this.keyOf) : plan.order;
    reporter.emit({ kind: 'planned', instances: order.map((member) => this.planned(member)) });
    await walkGraph({
      order,
      dependenciesOf: (member) => dependenciesIn(plan.needsOf(member)),
      isBarrier: (member) => plan.needsOf(member).isBarrier,
      concurrency: limit.concurrency,
      stopAtFailure: operation === 'set' && !keepGoing,
      signal: site.context.signal,
      visit: (member) => this.visit(member),
      block: (member, failed) => {
        const cause = errorAt(member.instance.origin, 'blocked', `It depends on '${failed.name}', which failed.`);
        this.report(member, { state: 'blocked', problems: [cause] });
      },
    });
    const ends = (operation === 'export' ? plan.members : order).flatMap((member) => this.ends.get(member) ?? []);
    return {
      finished: ends.flatMap(({ finished }) => finished),
      faults: ends.flatMap(({ faults }) => faults),
      restarts: ends.flatMap(({ restarts }) => restarts),
    };
  }

  private planned(member: ExpandedInstance): PlannedInstance {
    const { type, origin } = member.instance;
    return {
      key: this.keyOf(member),
      parent: this.pass.parentKey,
      name: member.name,
      type,
      file: origin.parsed.source.file,
      path: [...origin.path],
      copyIndex: member.scope.loop?.index,
      dependsOn: dependenciesIn(this.loaded.plan.needsOf(member)).map(this.keyOf),
    };
  }

  private report(member: ExpandedInstance, outcome: Partial<InstanceResult> & Pick<InstanceResult, 'state'>): void {
    const whole = { seconds: 0, differing: [], restarts: [], problems: [], ...outcome };
    this.foresight?.note(member, whole);
    this.pass.reporter.emit({ kind: 'instanceFinished', key: this.keyOf(member), outcome: whole });
  }

  private async visit(member: ExpandedInstance): Promise<boolean> {
    const { site, reporter } = this.pass;
    const bypassCache = discoversLate(this.loaded.document);
    const context = { ...site.context, log: reporter.logFor(this.keyOf(member)), bypassCache };
    const scope = { ...member.scope, results: this.results };
    const elapsed = startStopwatch();
    reporter.emit({ kind: 'instanceStarted', key: this.keyOf(member) });
    const known: Visit['known'] = {};
    try {
      const unknowns = await this.foresight?.unknownsOf(member, scope, this.loaded.isGroup(member.instance));
      if (unknowns) known.knownAfterApply = unknowns;
      const isOn = isEnabled(member, scope);
      const visit = { member, scope, context, known };
      if (await (unknowns?.condition ? isOn.catch(() => false) : isOn)) {
        this.succeed({ member, step: await this.takeStep(visit), seconds: elapsed() }, known);
      } else if (unknowns?.condition) {
        const effects = await this.foresee(visit, unknowns).catch(() => undefined);
        this.report(member, { ...known, ...effects, state: 'willChange' });
      } else {
        this.report(member, { state: 'skipped' });
      }
      return true;
    } catch (error) {
      this.fail(member, error, { ...known, seconds: elapsed() });
      return false;
    }
  }

  private async takeStep(visit: Visit): Promise<Step> {
    const { member, context, known } = visit;
    const { site } = this.pass;
    checkSecurityContext(member.instance.directives?.securityContext, member.instance.origin, site);
    if (discoversLate(this.loaded.document)) await site.types.refresh(context);
    const resource = await site.types.resourceOf(member.instance, context);
    known.adapter = resource.entry.requireAdapter;
    const unknowns = known.knownAfterApply;
    return unknowns ? this.guess(visit, resource, unknowns) : this.ask(visit, resource);
  }

  private async ask(visit: Visit, resource: Resource): Promise<Step> {
    const { member, scope, context, known } = visit;
    const properties = await propertiesOf(member, scope, resource.entry.kind === 'group');
    context.secrets.remember(properties ?? null);
    if (resource.entry.implementation === 'engine') return this.runGroup(visit, properties);
    known.desired = properties && (await resource.markSecrets(properties, context));
    return this.runResource(visit, resource, properties);
  }

  /** Previews with the values that earlier instances expect to have. If those will not do, the preview still goes on. */
  private async guess(visit: Visit, resource: Resource, unknowns: UnknownValues): Promise<Step> {
    const { member, context, known } = visit;
    try {
      const step = await this.ask(visit, resource);
      const mayChange = step.state === 'matches' && unknowns.properties.length > 0;
      return mayChange ? { ...step, state: 'willChange' } : step;
    } catch (error) {
      if (!isExcusedBy(unknowns, error)) throw error;
      const effects = await this.foresee(visit, unknowns);
      context.log(
        'warn',
        `'${member.name}' cannot be previewed until the changes before it are made. ${messageOf(error)}`,
      );
      return { ...unaskedStep(known.desired ?? EMPTY_MAP, unknowns.properties), ...effects };
    }
  }

  /** What can be said of an instance without asking its resource. */
  private async foresee(visit: Visit, unknowns: UnknownValues): ReturnType<typeof foreseeEffects> {
    const { member, scope, context, known } = visit;
    const resource = await this.pass.site.types.resourceOf(member.instance, context);
    const input = (await knownPropertiesOf(member, unknowns, scope)) ?? EMPTY_MAP;
    context.secrets.remember(input);
    if (resource.entry.implementation !== 'engine') known.desired = await resource.markSecrets(input, context);
    return foreseeEffects({ ...this.prospectOf(visit), resource, request: { input } });
  }

  private prospectOf(visit: Visit): Pick<Turn, 'member' | 'context' | 'catalog' | 'mustElevate' | 'isGuess'> {
    const { types, isElevated } = this.pass.site;
    const { wantsElevation, isGuess } = this.standingOf(visit);
    const { member, context } = visit;
    return { member, context, catalog: types.catalog, mustElevate: wantsElevation && !isElevated, isGuess };
  }

  private succeed(finished: Finished, known: Visit['known']): void {
    const { member, seconds, step } = finished;
    const { state, actual, after, differing, restarts, result, fromTest, runsCommand, needsElevation, unread } = step;
    this.steps.set(member.id, step);
    this.ends.set(member, { finished: [finished], faults: [], restarts });
    const remarks = { fromTest, runsCommand, needsElevation, unread };
    this.report(member, { ...known, state, seconds, actual, after, differing, restarts, result, ...remarks });
  }

  /** What an instance takes from its own directives and its preview, and a group hands down to its children. */
  private standingOf({ member, known }: Visit): { wantsElevation: boolean; isGuess: boolean } {
    const [own, document] = [member.instance.directives, this.loaded.document.directives];
    const isInherited = this.pass.wantsElevation === true || document.securityContext === 'elevated';
    return {
      wantsElevation: own?.securityContext === 'elevated' || (isInherited && own?.securityContext !== 'restricted'),
      isGuess: this.pass.isGuess === true || Boolean(known.knownAfterApply?.properties.length),
    };
  }

  private fail(
    member: ExpandedInstance,
    error: unknown,
    known: Visit['known'] & Pick<InstanceResult, 'seconds'>,
  ): void {
    const failure = instanceFailure(error, member.instance, known.desired);
    const inner: { faults: readonly Fault[]; restarts: readonly Restart[] } =
      error instanceof ChildrenFailed ? error.result : { faults: [{ member, failure }], restarts: [] };
    this.ends.set(member, { ...inner, finished: [] });
    this.report(member, {
      ...known,
      state: 'failed',
      problems: [...failure.diagnostics],
      exitCode: failure.processExitCode,
    });
  }

  private async runResource(visit: Visit, resource: Resource, input: ValueMap | undefined): Promise<Step> {
    const { member, context } = visit;
    const { site, operation, limit, restarts, takeTurn } = this.pass;
    const request = { input, instance: { metadata: member.instance.metadata } };
    const step = await limit(() => {
      context.signal.throwIfAborted();
      return takeTurn({ ...this.prospectOf(visit), key: this.keyOf(member), operation, resource, request });
    });
    restarts.push(...step.restarts);
    if (step.refreshesEnvironment) site.context = { ...site.context, env: await refreshedEnvironment(site.context) };
    return step;
  }

  private async runGroup(visit: Visit, properties: ValueMap | undefined): Promise<Step> {
    const { member, context } = visit;
    const { site, nesting, reporter } = this.pass;
    const child = await childOf(member.instance, properties, nesting, site.types.catalog, context);
    const isAssertion = groupKindOf(member.instance.type) === 'assertion';
    const loaded = await loadChild(child, isAssertion ? 'test' : this.pass.operation, site, context);
    const written = context.secrets.markSecrets(properties ?? EMPTY_MAP);
    return groupStep(member.instance, this.pass.operation, written, async (operation, options) => {
      const pass: Pass = {
        ...this.pass,
        ...this.standingOf(visit),
        operation,
        nesting: child.nesting,
        parentKey: this.keyOf(member),
        assumeUnchanged: this.assumeUnchanged,
      };
      // The real pass counts the same instances again.
      const uncounted = { ...site, allowance: { ...site.allowance } };
      const quiet: Partial<Pass> = { site: uncounted, reporter: reporter.muted(), assumeUnchanged: true, restarts: [] };
      const result = await new DocumentRun(loaded, options?.quiet ? { ...pass, ...quiet } : pass).run();
      if (result.faults.length > 0) throw new ChildrenFailed(result);
      context.signal.throwIfAborted();
      return result.finished;
    });
  }
}
