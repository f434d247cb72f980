import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { startStopwatch } from '#platform/clock';
import type { BuiltIn, Host } from '#resources/kit/built-in';
import { hasWhatIfArg } from '#shared/manifest/capabilities';
import type { ResourceEntry } from '#shared/manifest/entry';
import { cancelled } from '#shared/problem/failure';
import { formatJson } from '#shared/value/json';
import { asMap, isMap, withEntry, type Value, type ValueMap } from '#shared/value/value';
import type { Catalog } from '../catalog/catalog';
import type { Context } from '../context';
import {
  BaseResource,
  namingType,
  orNull,
  prepareCall,
  targetOfCall,
  withInput,
  type PreparedCall,
} from './base-resource';
import { required, type Binding } from './binding';
import { FileSecrets } from './file-secrets';
import { refusePlaceholder } from './input';
import type {
  ExportRequest,
  GetResult,
  PlanRequest,
  ResourceChange,
  ResourceRequest,
  SetResult,
  TestResult,
} from './resource';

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
    const { result: state, markState } = await this.#inspect(
      'get',
      call,
      (input, host) => this.builtIn.get(input, host),
      (found) => [found],
    );
    return { actualState: markState(state) };
  }

  async test(request: ResourceRequest, context: Context): Promise<TestResult> {
    const call = await prepareCall(this.begin(request, context), withInput(request), {}, context);
    const { result, markState } = await this.#inspect(
      'test',
      call,
      (input, host) => this.builtIn.test(asMap(input), host),
      (comparison) => [comparison.state, comparison.differing],
    );
    const { state, differing, inDesiredState } = result;
    const actualState = markState(state);
    return { desiredState: call.desired, actualState, inDesiredState, differingProperties: differing };
  }

  async plan({ purpose, overlay, ...given }: PlanRequest, context: Context): Promise<ResourceChange> {
    const request = withInput(given);
    const binding = this.begin(request, context);
    const { set } = binding.manifest;
    // Echo changes nothing.
    if (!this.builtIn.showsSecrets) refusePlaceholder(asMap(request.input));
    const call = await prepareCall(binding, request, {}, context);
    const {
      result: change,
      markState,
      files,
    } = await this.#inspect('plan', call, (input, host) => this.builtIn.plan(asMap(input), host, overlay));
    const isUnchanged = change.action === 'none';
    if (!isUnchanged || purpose === 'set' || purpose === 'whatIf') required(binding, 'set', set);

    // The result has the shape that Microsoft's engine would give for this type's manifest.
    const { differing } = change;
    const [before, after] = [markState(change.before), markState(change.after)];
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
      effects: await files.noteCopies(change.effects, call.desired),
      pathsRead: files.pathsRead,
      result,
      isTested: true,
      fromTest: fromTest && change.effects.length === 0,
      call: { request, input: call.input, before: change.before },
    };
  }

  async apply(change: ResourceChange, context: Context): Promise<SetResult> {
    const call = await prepareCall(this.binding(), change.call.request, { validatedInput: change.call.input }, context);
    const planned = { ...change, before: asMap(change.call.before) };
    const { result, markState } = await this.#inspect('set', call, (input, host) =>
      this.builtIn.apply(planned, asMap(input), host),
    );
    return { beforeState: change.before, afterState: markState(result.state), changedProperties: result.changed };
  }

  override async export(request: ExportRequest, context: Context): Promise<readonly Value[]> {
    const files = new FileSecrets(this.builtIn, context);
    return files.guardExport(await super.export(request, files.host), request.withholdsPrivateFiles === true);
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

  /** Calls the type, and gives the way to mark the secrets in its states: those of the run, and those of its files. */
  async #inspect<Result>(
    operation: string,
    call: PreparedCall,
    work: (input: ValueMap | undefined, host: Host) => Promise<Result>,
    statesOf?: (result: Result) => readonly Value[],
  ) {
    const files = new FileSecrets(this.builtIn, call.context);
    let guard = (state: Value): Value => state;
    const guardedWork = async (input: ValueMap | undefined): Promise<Result> => {
      const result = await work(input, files.host).catch((error: unknown) => files.rethrow(error));
      guard = await files.guard(call.desired);
      return result;
    };
    const result = await this.#call(operation, call, guardedWork, statesOf && ((it) => statesOf(it).map(guard)));
    return { result, files, markState: (state: Value): Value => guard(call.markState(state)) };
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
      return await namingType(type, context, async () => {
        context.signal.throwIfAborted();
        return (result = await untilCancelled(work(isMap(sent) ? sent : undefined), context.signal));
      });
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
