import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { startStopwatch } from '#platform/clock';
import type { BuiltIn } from '#resources/kit/built-in';
import { hasWhatIfArg } from '#shared/manifest/capabilities';
import type { ResourceEntry } from '#shared/manifest/entry';
import { asFailure, cancelled, Failure } from '#shared/problem/failure';
import { redactFailure } from '#shared/run/redact';
import { formatJson } from '#shared/value/json';
import { asMap, isMap, withEntry, type Value, type ValueMap } from '#shared/value/value';
import type { Catalog } from '../catalog/catalog';
import type { Context } from '../context';
import { BaseResource, orNull, prepareCall, targetOfCall, withInput, type PreparedCall } from './base-resource';
import { required, type Binding } from './binding';
import type { GetResult, PlanRequest, ResourceChange, ResourceRequest, SetResult, TestResult } from './resource';

/** Long enough for a cancelled call to end its processes, which get two seconds, and remove its temporary files. */
const CANCEL_GRACE_MS = 5000;

/** A file call on a lost network share cannot be interrupted, so a cancelled run stops waiting for it. */
function untilCancelled<Result>(work: Promise<Result>, signal: AbortSignal): Promise<Result> {
  return new Promise((resolve, reject) => {
    let timer: NodeJS.Timeout | undefined;
    const giveUpSoon = (): void => void (timer = setTimeout(() => reject(cancelled()), CANCEL_GRACE_MS));
    signal.addEventListener('abort', giveUpSoon);
    void work.then(resolve, reject).finally(() => {
      clearTimeout(timer);
      signal.removeEventListener('abort', giveUpSoon);
    });
  });
}

/** A built-in type, called in-process without serialization or the resource protocol. */
export class BuiltInResource extends BaseResource {
  constructor(
    private readonly builtIn: BuiltIn,
    entry: ResourceEntry,
    catalog: Catalog,
  ) {
    super(entry, catalog);
  }

  async get(request: ResourceRequest, context: Context): Promise<GetResult> {
    const call = await prepareCall(this.begin(request, context), request, {}, context);
    const state = await this.#call(
      'get',
      call,
      (input) => this.builtIn.get(input, context),
      (found) => [found],
    );
    return { actualState: call.markState(state) };
  }

  async test(request: ResourceRequest, context: Context): Promise<TestResult> {
    const call = await prepareCall(this.begin(request, context), withInput(request), {}, context);
    const { state, differing, inDesiredState } = await this.#call(
      'test',
      call,
      (input) => this.builtIn.test(asMap(input), context),
      (comparison) => [comparison.state, comparison.differing],
    );
    const actualState = call.markState(state);
    return { desiredState: call.desired, actualState, inDesiredState, differingProperties: differing };
  }

  async plan({ purpose, overlay, ...given }: PlanRequest, context: Context): Promise<ResourceChange> {
    const request = withInput(given);
    const binding = this.begin(request, context);
    const { set } = binding.manifest;
    const call = await prepareCall(binding, request, {}, context);
    const change = await this.#call('plan', call, (input) => this.builtIn.plan(asMap(input), context, overlay));
    const isUnchanged = change.action === 'none';
    if (!isUnchanged || purpose === 'set' || purpose === 'whatIf') required(binding, 'set', set);

    // The result has the shape that Microsoft's engine would give for this type's manifest.
    const { differing } = change;
    const [before, after] = [call.markState(change.before), call.markState(change.after)];
    const isPretested = !set?.implementsPretest && (request.instance !== undefined || request.pretestOnly === true);
    const fromTest = !hasWhatIfArg(set) && (!isUnchanged || purpose === 'whatIf');
    let result: SetResult = { beforeState: before, afterState: after, changedProperties: differing };
    if (fromTest) result = { beforeState: before, afterState: call.desired, changedProperties: orNull(differing) };
    else if (isPretested) result = { beforeState: call.desired, afterState: before, changedProperties: null };

    return {
      ...change,
      target: targetOfCall(call),
      before,
      after,
      result,
      isTested: true,
      fromTest,
      call: { request, input: call.input, before: change.before },
    };
  }

  async apply(change: ResourceChange, context: Context): Promise<SetResult> {
    const call = await prepareCall(this.binding(), change.call.request, { validatedInput: change.call.input }, context);
    const planned = { ...change, before: asMap(change.call.before) };
    const { state, changed } = await this.#call('set', call, (input) =>
      this.builtIn.apply(planned, asMap(input), context),
    );
    return { beforeState: change.before, afterState: call.markState(state), changedProperties: changed };
  }

  protected async deleteInstance(binding: Binding, request: ResourceRequest, context: Context): Promise<undefined> {
    await prepareCall(binding, request, {}, context);
    required(binding, 'delete', binding.manifest.delete);
    await this.set({ ...request, input: withEntry(asMap(request.input), '_exist', false) }, context);
    return undefined;
  }

  protected exportStates(call: PreparedCall): Promise<readonly Value[]> {
    return this.#call(
      'export',
      call,
      (input) => this.builtIn.export(input, call.context),
      (states) => states,
    );
  }

  /** @param linesOf What the executable would have printed, for the recorded exchange. */
  async #call<Result>(
    operation: string,
    { input: { sent }, context }: PreparedCall,
    work: (input: ValueMap | undefined) => Promise<Result>,
    linesOf: (result: Result) => readonly Value[] = () => [],
  ): Promise<Result> {
    const { type } = this.builtIn;
    // Some types do no I/O, so a long run of them would block the event loop and miss Ctrl+C.
    await yieldToEventLoop();
    const elapsed = startStopwatch();
    let result: Result | undefined;
    try {
      context.signal.throwIfAborted();
      return (result = await untilCancelled(work(isMap(sent) ? sent : undefined), context.signal));
    } catch (error) {
      if (asFailure(error).kind === 'cancelled') throw asFailure(error);
      const { kind, diagnostics, processExitCode } = redactFailure(error, context.secrets);
      const named = diagnostics.map((cause) =>
        cause.message.includes(type) ? cause : { ...cause, message: `${type}: ${cause.message}` },
      );
      throw new Failure(kind, named, processExitCode);
    } finally {
      context.onExchange?.({
        command: [type, operation],
        stdin: sent === undefined ? undefined : formatJson(sent),
        stdout: (result === undefined ? [] : linesOf(result)).map((line) => formatJson(line)).join('\n'),
        stderr: '',
        seconds: elapsed(),
      });
    }
  }
}
