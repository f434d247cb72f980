import { isElevated } from '#platform/elevation';
import { editionOf } from '#shared/manifest/powershell';
import type { SetOperation } from '#shared/manifest/resource-manifest';
import { failure } from '#shared/problem/failure';
import { actionBetween, existsIn, wantsAbsence, type Action, type MessageEffect } from '#shared/run/change';
import { spelledAs, withExist } from '#shared/run/presence';
import { formatJson } from '#shared/value/json';
import { asMap, EMPTY_MAP, isList, isMap, valueAt, type Value, type ValueMap } from '#shared/value/value';
import type { Context } from '../context';
import { requireSecurityContext } from '../process/security-context';
import { BaseResource, orNull, prepareCall, targetOfCall, withInput, type PreparedCall } from './base-resource';
import { can, isThroughFullAdapter, required, type Binding } from './binding';
import { refusePlaceholder } from './input';
import { FullAdapterProtocol, isNestedResults, Protocol, type TestOutcome } from './protocol';
import type {
  GetResult,
  NestedResults,
  PlanRequest,
  ResourceChange,
  ResourceRequest,
  SetResult,
  TestResult,
} from './resource';

/** The results of the calls made to plan one change. States are as the resource printed them. */
interface InspectorFindings {
  readonly before: Value;
  /** Absent where Microsoft's engine does not test, and for a resource that cannot be tested. */
  readonly test?: TestOutcome;
  /** The answer of the resource's own what-if. */
  readonly prediction?: SetResult;
}

const protocolOf = (call: PreparedCall): Protocol =>
  isThroughFullAdapter(call.binding) ? new FullAdapterProtocol(call) : new Protocol(call);

/** Whether a set is to go through the resource's delete. */
function goesThroughDelete(binding: Binding, { input, instance, pretestOnly }: ResourceRequest): boolean {
  if (pretestOnly || !wantsAbsence(input) || can(binding, 'setHandlesExist')) return false;
  if (can(binding, 'delete') || !instance) return can(binding, 'delete');
  throw failure('failed', `${binding.entry.type} cannot remove an instance, so '_exist: false' cannot be met.`, {
    code: 'no-operation',
    hint: "Its manifest has no delete operation, and its set does not say 'handlesExist'.",
  });
}

/** False if nothing reports a state, or if no given property is ever part of one. */
function isTestable({ binding: { manifest }, schema, desired }: PreparedCall): boolean {
  if (manifest.test?.return) return true;
  const isWriteOnly = (name: string): boolean => valueAt(schema, ['properties', name, 'writeOnly']) === true;
  return manifest.get !== undefined && (desired.size === 0 || ![...desired.keys()].every(isWriteOnly));
}

function messagesOf(prediction: SetResult | undefined): MessageEffect[] {
  const said = prediction?.whatIf ?? valueAt(prediction?.afterState, ['_metadata', 'whatIf']) ?? [];
  return (isList(said) ? said : [said]).map((it) => ({
    kind: 'message',
    text: typeof it === 'string' ? it : formatJson(it),
  }));
}

/** The state expected after the set. A property that does not differ keeps the value that the resource reported. */
function expectedState(desired: ValueMap, before: Value, differing: readonly string[]): ValueMap {
  const kept = isMap(before) && existsIn(before) && existsIn(desired) ? before : EMPTY_MAP;
  return new Map([...kept, ...[...desired].filter(([name]) => differing.includes(name) || !kept.has(name))]);
}

/** Makes the get, test and what-if calls that plan one change. */
class Inspector {
  readonly #protocol: Protocol;

  constructor(
    private readonly call: PreparedCall,
    private readonly request: ResourceRequest,
    private readonly usesDelete: boolean,
  ) {
    this.#protocol = protocolOf(call);
  }

  /** For our own plans: stops after a passing test, so that a matching instance is inspected only once. */
  async forReview(asksWhatIf: boolean): Promise<InspectorFindings> {
    const { binding, desired } = this.call;
    const { get, set, delete: remove } = binding.manifest;
    const test = isTestable(this.call) ? await this.#protocol.test() : undefined;
    if (test && (test.inDesiredState || (!existsIn(desired) && !existsIn(test.actualState)))) {
      return { test, before: test.actualState };
    }
    const command = this.usesDelete ? required(binding, 'delete', remove) : required(binding, 'set', set);
    const needsGet = get !== undefined && (!test || !this.#protocol.testsByGet);
    const before = needsGet ? await this.#protocol.getBeforeSet() : (test?.actualState ?? EMPTY_MAP);
    const lacksRights = command.requireSecurityContext === 'elevated' && !(await isElevated(this.call.context));
    if (!asksWhatIf || !test || lacksRights) return { test, before };
    if (this.usesDelete) return { test, before, prediction: await this.#predictDelete(before) };
    const whatIf = this.#protocol.whatIfCommand();
    return { test, before, prediction: whatIf && (await this.#protocol.set(whatIf, before, true)) };
  }

  /** What Microsoft's engine does before it calls a set or a delete. */
  async forSet(): Promise<InspectorFindings> {
    if (this.usesDelete) return { before: await this.#protocol.get() };
    const command = required(this.call.binding, 'set', this.call.binding.manifest.set);
    await this.#checkRights(command);
    const test = this.#wantsPretest && !command.implementsPretest ? await this.#protocol.test() : undefined;
    return { test, before: test?.inDesiredState ? test.actualState : await this.#protocol.getBeforeSet() };
  }

  /** Microsoft's what-if. It asks the resource even after a passing test, since its output must have that answer. */
  async forWhatIf(): Promise<InspectorFindings> {
    if (this.usesDelete) {
      const before = await this.#protocol.get();
      const prediction = await this.#predictDelete(before);
      if (prediction) return { before, prediction };
    } else {
      const command = this.#protocol.whatIfCommand();
      if (command) {
        await this.#checkRights(command);
        const test = this.#wantsPretest ? await this.#protocol.test() : undefined;
        const before = await this.#protocol.getBeforeSet();
        return { test, before, prediction: await this.#protocol.set(command, before, true) };
      }
    }
    const test = await this.#protocol.test();
    return { test, before: test.actualState };
  }

  /** A full adapter is always run as a document would run it, which includes the pretest. */
  get #wantsPretest(): boolean {
    const { instance, pretestOnly } = this.request;
    return instance !== undefined || pretestOnly === true || isThroughFullAdapter(this.call.binding);
  }

  /** Checks the set's required security context, so that a forbidden set fails before anything is read. */
  #checkRights({ requireSecurityContext: wanted }: SetOperation): Promise<void> {
    return requireSecurityContext(`${this.call.binding.entry.type}: The set operation`, wanted, this.call.context);
  }

  async #predictDelete(before: Value): Promise<SetResult | undefined> {
    if (!this.#protocol.previewsDelete()) return undefined;
    // Some resources fail when they are asked to preview the removal of what is not there.
    if (!existsIn(before)) return { beforeState: before, afterState: before, changedProperties: [] };
    return this.#protocol.remove(before, true);
  }
}

/** A resource that runs as a program, its own or its adapter's, and speaks Microsoft's protocol. */
export class ProcessResource extends BaseResource {
  async get(request: ResourceRequest, context: Context): Promise<GetResult | NestedResults> {
    const binding = this.begin(request, context);
    const call = await prepareCall(binding, request, { commands: [binding.manifest.get] }, context);
    const actualState = call.markState(await protocolOf(call).get());
    return isNestedResults(actualState) ? { results: actualState } : { actualState };
  }

  async test(request: ResourceRequest, context: Context): Promise<TestResult | NestedResults> {
    const binding = this.begin(request, context);
    const { get, test } = binding.manifest;
    const call = await prepareCall(
      binding,
      withInput(request),
      { commands: test?.return ? [test] : [test, get] },
      context,
    );
    const comparison = await protocolOf(call).test();
    const actualState = call.markState(comparison.actualState);
    if (this.entry.kind === 'importer' && isList(actualState)) return { results: actualState };
    return { desiredState: call.desired, ...comparison, actualState };
  }

  async plan({ purpose, ...given }: PlanRequest, context: Context): Promise<ResourceChange> {
    const request = withInput(given);
    const binding = this.begin(request, context);
    const { get, test: testCommand, set, whatIf, delete: remove } = binding.manifest;
    refusePlaceholder(asMap(request.input));
    const usesDelete = goesThroughDelete(binding, request);
    const commands = usesDelete
      ? [get, remove, purpose === 'set' ? undefined : testCommand]
      : [get, testCommand, set, whatIf];
    const call = await prepareCall(binding, request, { commands }, context);
    const inspector = new Inspector(call, request, usesDelete);
    const inspection = await (purpose === 'set'
      ? inspector.forSet()
      : purpose === 'whatIf'
        ? inspector.forWhatIf()
        : inspector.forReview(purpose === 'review'));
    return changeOf(inspection, purpose, call, request, usesDelete);
  }

  async apply({ call: planned, before }: ResourceChange, context: Context): Promise<SetResult> {
    const binding = this.binding();
    const call = await prepareCall(binding, planned.request, { validatedInput: planned.input }, context);
    const protocol = protocolOf(call);
    const result = await (goesThroughDelete(binding, planned.request)
      ? protocol.remove(planned.before, false)
      : protocol.set(required(binding, 'set', binding.manifest.set), planned.before, false));
    return { ...result, beforeState: before, afterState: call.markState(result.afterState) };
  }

  protected async deleteInstance(
    binding: Binding,
    request: ResourceRequest,
    context: Context,
  ): Promise<Value | undefined> {
    const { get, test, delete: remove } = binding.manifest;
    const call = await prepareCall(
      binding,
      request,
      { commands: request.whatIf ? [remove, test, get] : [remove] },
      context,
    );
    const printed = await protocolOf(call).delete(request.whatIf ?? false);
    return printed === undefined ? undefined : call.markState(printed);
  }

  protected exportStates(call: PreparedCall): Promise<readonly Value[]> {
    return protocolOf(call).export();
  }
}

/** The test decides whether anything changes. A what-if only adds what the state will then be. */
function actionOf(
  { before, test, prediction }: InspectorFindings,
  purpose: PlanRequest['purpose'],
  desired: ValueMap,
  isPowerShell: boolean,
): Action {
  if (test?.inDesiredState) return 'none';
  const byEnsure = isPowerShell ? actionBetween(withExist(before), withExist(desired)) : 'none';
  const action = byEnsure === 'none' ? actionBetween(before, desired) : byEnsure;
  // Microsoft's engine calls a delete even for what is not there.
  if (purpose === 'set') return action === 'none' ? 'delete' : action;
  return test || prediction ? action : 'run';
}

function changeOf(
  inspection: InspectorFindings,
  purpose: PlanRequest['purpose'],
  call: PreparedCall,
  request: ResourceRequest,
  usesDelete: boolean,
): ResourceChange {
  const { desired, markState } = call;
  const { test } = inspection;
  const isPowerShell = editionOf(call.binding.adapter?.type) !== undefined;
  const action = actionOf(inspection, purpose, desired, isPowerShell);
  const before = markState(inspection.before);
  const wanted = isPowerShell ? spelledAs(asMap(before), desired) : desired;
  const prediction = inspection.prediction && {
    ...inspection.prediction,
    beforeState: before,
    afterState: markState(inspection.prediction.afterState),
    whatIf: inspection.prediction.whatIf && markState(inspection.prediction.whatIf),
  };
  const isUnchanged = action === 'none';
  const differing = isUnchanged ? [] : (test?.differingProperties ?? (action === 'delete' ? ['_exist'] : []));
  // The what-if of a delete reports the state before it, as it has removed nothing.
  const predicted = usesDelete ? undefined : prediction?.afterState;

  let result: SetResult;
  if (purpose === 'whatIf') {
    result = prediction ?? {
      beforeState: before,
      afterState: desired,
      changedProperties: orNull(test?.differingProperties ?? []),
    };
  } else if (isUnchanged) {
    result = {
      beforeState: desired,
      afterState: before,
      changedProperties: protocolOf(call).changesOfPassedPretest(inspection.before),
    };
  } else {
    const afterState = predicted ?? expectedState(wanted, before, differing);
    result = { beforeState: before, afterState, changedProperties: orNull(differing), whatIf: prediction?.whatIf };
  }

  return {
    action,
    target: targetOfCall(call),
    before,
    after: isUnchanged ? before : (predicted ?? wanted),
    differing,
    effects: isUnchanged ? [] : messagesOf(prediction),
    hasUnlistedEffects: !isUnchanged,
    needsElevation: false,
    result,
    isTested: test !== undefined,
    fromTest: !prediction && (purpose === 'whatIf' || !isUnchanged),
    call: { request, input: call.input, before: inspection.before },
  };
}
