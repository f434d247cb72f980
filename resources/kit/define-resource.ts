import type { z } from 'zod';
import { failure, Failure } from '#shared/problem/failure';
import { once } from '#shared/value/once';
import { EMPTY_MAP, withEntry, type Value, type ValueMap } from '#shared/value/value';
import type { BuiltIn, Call, Effects, Host } from './built-in';
import { defineBuiltIn, type About, type BuiltInDefinition } from './define-built-in';
import { chooseProvider, unavailable, type Actual, type Change, type Desired, type Provider } from './provider';
import { TypeModel, type Comparisons, type Reading } from './type-model';

type Fields = Readonly<Record<string, unknown>>;

interface Behaviour<State> extends About {
  /** Normalise in the model where that is enough. This is for values that can be the same without being equal. */
  readonly same?: Comparisons<State>;
  /** What is wrong with the properties taken together, as a sentence. A get, which needs only the keys, skips it. */
  readonly validate?: (desired: State) => string | undefined;
  /** Export needs an input, and lists what is within it. Otherwise it lists everything, for the engine to filter. */
  readonly exportsWithin?: true;
  /** The name of an exported instance. By default, its keys. */
  readonly nameOf?: (state: Actual<State>) => string;
  /** The first that is available is used. */
  readonly providers: readonly Provider<State>[];
}

export interface ResourceDefinition<Properties extends () => z.ZodRawShape> extends Behaviour<Desired<Properties>> {
  /** A function, so that no model is built until the type is used. The kit adds `_exist` and `_name`. */
  readonly properties: Properties;
}

/** An instance as it is wanted and as it was found. */
interface Inspection<State> extends Reading<State> {
  readonly provider: Provider<State>;
  readonly actual: Actual<State>;
  readonly differences: readonly string[];
}

/** The operations of a type, all derived from `inspect`. */
class Operations<State extends Fields> {
  constructor(
    private readonly definition: Behaviour<State>,
    private readonly model: () => TypeModel<State>,
  ) {}

  async get({ input }: Call, host: Host): Promise<Value[]> {
    const { actual, secrets } = await this.inspect(this.model().read(input), host);
    return [this.model().write(actual, secrets)];
  }

  async test({ input }: Call, host: Host): Promise<Value[]> {
    const { actual, secrets, differences } = await this.inspect(this.readValid(input), host);
    return [this.model().write(actual, secrets), differences];
  }

  async set({ input, whatIf }: Call, host: Host): Promise<Value[]> {
    const inspection = await this.inspect(this.readValid(input), host);
    const { actual, secrets, differences } = inspection;
    if (differences.length === 0) return [this.model().write(actual, secrets), differences];
    const after = await (whatIf ? this.predict(inspection, host) : this.apply(inspection, host));
    return [this.model().write(after, secrets), differences];
  }

  async delete(call: Call, host: Host): Promise<Value[]> {
    await this.set({ ...call, input: withEntry(call.input ?? EMPTY_MAP, '_exist', false) }, host);
    return [];
  }

  async export({ input }: Call, host: Host): Promise<Value[]> {
    const { type, exportsWithin, nameOf } = this.definition;
    const model = this.model();
    if (exportsWithin && !input) throw failure('invalid', `${type} needs an input that says where to export from.`);
    const provider = await this.provider(host);
    const states = (await provider.list?.(host, exportsWithin && model.read(input).desired)) ?? [];
    return states.map((state) => model.write({ ...state, _name: nameOf?.(state) ?? model.nameOf(state) }));
  }

  async effectsOf(input: ValueMap, host: Host): Promise<Partial<Effects>> {
    const provider = await this.provider(host);
    return (await provider.effects?.(this.model().read(input).desired, host)) ?? {};
  }

  private readValid(input: ValueMap | undefined): Reading<State> {
    const reading = this.model().read(input);
    const fault = this.definition.validate?.(reading.desired);
    if (fault !== undefined) throw failure('invalid', fault);
    return reading;
  }

  private async provider(host: Host): Promise<Provider<State>> {
    const chosen = await chooseProvider(this.definition.providers, host);
    if (typeof chosen === 'string') throw unavailable(this.definition.type, chosen);
    return chosen;
  }

  private async inspect({ desired, secrets }: Reading<State>, host: Host): Promise<Inspection<State>> {
    const provider = await this.provider(host);
    const actual = this.model().complete(desired, await provider.read(desired, host));
    return { desired, secrets, provider, actual, differences: this.model().differences(desired, actual) };
  }

  private async predict(inspection: Inspection<State>, host: Host): Promise<Actual<State>> {
    const { provider, desired, actual, differences } = inspection;
    const expected = this.model().expected(desired, actual, differences);
    try {
      return { ...expected, ...(await provider.plan?.(changeOf(inspection), host)) };
    } catch (error) {
      // An earlier instance may well clear the obstacle, by creating the group or emptying the directory.
      if (!(error instanceof Failure && error.kind === 'failed')) throw error;
      host.log('warn', `Unless an earlier instance clears the way, this change would be refused. ${error.message}`);
      return expected;
    }
  }

  private async apply(inspection: Inspection<State>, host: Host): Promise<Actual<State>> {
    const { provider, desired } = inspection;
    const change = changeOf(inspection);
    await provider.plan?.(change, host);
    host.signal.throwIfAborted();
    const told = await (desired._exist === false ? provider.remove?.(change, host) : provider.write(change, host));
    if (told) return this.model().complete(desired, told);
    const { actual, differences } = await this.inspect(inspection, host);
    if (differences.length > 0) host.log('warn', `The change was made, but ${differences.join(', ')} still differs.`);
    return actual;
  }
}

function changeOf<State extends Fields>({ desired, actual, differences }: Inspection<State>): Change<State> {
  return {
    desired,
    actual: actual._exist === false ? undefined : actual,
    differs: (property) => differences.some((name) => name === property),
  };
}

/** A type says what is managed, and its providers how. Test, what-if, set and the manifest follow from the two. */
export function defineResource<Properties extends () => z.ZodRawShape>(
  definition: ResourceDefinition<Properties>,
): BuiltIn {
  const { properties, providers, same = {}, exportsWithin } = definition;
  const can = { remove: providers.some((each) => 'remove' in each), list: providers.some((each) => 'list' in each) };
  const model = once(() => new TypeModel<Desired<Properties>>(properties(), same, can));
  const derived = new Operations(definition, model);
  const operations: BuiltInDefinition['operations'] = {
    get: { run: (call, host) => derived.get(call, host) },
    set: {
      return: 'stateAndDiff',
      // Without the engine's pretest, the before-state is always what was found, and never the input.
      implementsPretest: true,
      handlesExist: can.remove || undefined,
      takesWhatIf: true,
      run: (call, host) => derived.set(call, host),
    },
    test: { return: 'stateAndDiff', run: (call, host) => derived.test(call, host) },
  };
  if (can.remove) operations.delete = { run: (call, host) => derived.delete(call, host) };
  if (can.list) {
    const supportsFiltering = exportsWithin ? undefined : false;
    operations.export = { supportsFiltering, run: (call, host) => derived.export(call, host) };
  }
  return defineBuiltIn({
    ...definition,
    version: '1.0.0',
    model: () => model().model,
    operations,
    effectsOf: (input, host) => derived.effectsOf(input, host),
    async whyUnavailable(host) {
      const chosen = await chooseProvider(providers, host);
      return typeof chosen === 'string' ? chosen : undefined;
    },
  });
}
