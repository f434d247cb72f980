import type { z } from 'zod';
import { isElevated } from '#platform/elevation';
import { applyEffects } from '#platform/files/apply-effects';
import { FileView, type Overlay } from '#platform/files/file-view';
import { failure, Failure } from '#shared/problem/failure';
import { isDenial } from '#shared/problem/refusal';
import { actionBetween, fileEffectsOf, itemEffectsOf, type FileEffect } from '#shared/run/change';
import { once } from '#shared/value/once';
import { asMap, type ValueMap } from '#shared/value/value';
import { filesOf, type Applied, type BuiltIn, type BuiltInChange, type BuiltInTestResult, type Host } from './built-in';
import { defineBuiltIn, notConverged, type BuiltInDefinition, type TypeDescription } from './define-built-in';
import {
  chooseProvider,
  unavailable,
  type Actual,
  type Desired,
  type Difference,
  type Provider,
  type ProviderPlan,
} from './provider';
import { readable, TypeModel, type Comparisons, type ParsedInput } from './type-model';

type Fields = Readonly<Record<string, unknown>>;

interface Behaviour<State> extends TypeDescription {
  /** Custom comparisons, for values that can be equivalent without being equal. Prefer normalising in the model. */
  readonly same?: Comparisons<State>;
  /** Checks the properties together, and returns an error message. A get skips it, as it needs only the keys. */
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

/** An instance's desired and actual state, and how they differ. */
interface InspectedInstance<State> {
  readonly provider: Provider<State>;
  /** The host whose view of the files the state was read through. */
  readonly host: Host;
  readonly actual: Actual<State>;
  readonly differing: readonly string[];
}

/** Whether the effect changes a hard-linked file, and so affects its other paths too. */
const reachesHardLinks = ({ before, after }: FileEffect): boolean =>
  after?.kind === 'file' && (before?.onDisk?.hardLinks ?? 1) > 1;

/** The operations of a type. Get, test and plan all start from `inspect`. */
class Operations<State extends Fields> {
  constructor(
    private readonly definition: Behaviour<State>,
    private readonly model: () => TypeModel<State>,
  ) {}

  async get(input: ValueMap | undefined, host: Host): Promise<ValueMap> {
    const { desired, secrets } = this.model().read(input);
    return this.model().write((await this.inspect(desired, host)).actual, secrets);
  }

  async test(input: ValueMap, host: Host): Promise<BuiltInTestResult> {
    const { desired, secrets } = this.readValid(input);
    const { actual, differing } = await this.inspect(desired, host);
    return { state: this.model().write(actual, secrets), differing, inDesiredState: differing.length === 0 };
  }

  async plan(input: ValueMap, host: Host, overlay?: Overlay): Promise<BuiltInChange> {
    const model = this.model();
    const { desired, secrets } = this.readValid(input);
    const inspection = await this.inspect(desired, host, overlay);
    const { provider, actual, differing } = inspection;
    const before = model.write(actual, secrets);
    if (differing.length === 0) {
      return {
        action: 'none',
        before,
        after: before,
        differing,
        effects: [],
        hasUnlistedEffects: false,
        needsElevation: false,
      };
    }

    const { state, effects, action, alsoDiffering = [], obstacle } = await this.planProvider(desired, inspection);
    const after = model.write({ ...model.expected(desired, actual, differing), ...state }, secrets);
    const isDenied = obstacle !== undefined && isDenial(obstacle) && !(await isElevated(host));
    return {
      action: this.definition.runsCommand ? 'run' : (action ?? actionBetween(before, after)),
      before,
      after,
      differing: [...differing, ...alsoDiffering],
      effects: effects.map((effect) => (effect.kind === 'item' ? { ...effect, ...readable({ ...effect }) } : effect)),
      filesRead: 'planFiles' in provider ? await filesOf(inspection.host).filesRead() : undefined,
      hasUnlistedEffects:
        obstacle !== undefined || 'write' in provider || fileEffectsOf({ effects }).some(reachesHardLinks),
      needsElevation: isDenied || (await this.needsElevation(input, host)),
      obstacle: obstacle?.diagnostics,
    };
  }

  async apply(change: BuiltInChange, input: ValueMap, host: Host): Promise<Applied> {
    if (change.obstacle) throw new Failure('failed', change.obstacle);
    const model = this.model();
    const { desired, secrets } = model.read(input);
    const { differing } = change;
    const provider = await this.provider(host);
    host.signal.throwIfAborted();

    if ('planFiles' in provider) {
      const effects = fileEffectsOf(change);
      const write = (): Promise<void> => applyEffects(effects, host);
      await (provider.withLocks?.(effects, host, write) ?? write());
    } else {
      const difference = this.differenceOf(desired, { actual: model.stateOf(change.before), differing });
      const reported = await (desired._exist === false
        ? provider.remove?.(difference, host, itemEffectsOf(change))
        : provider.write(difference, host, itemEffectsOf(change)));
      if (reported) return { state: model.write(model.complete(desired, reported), secrets), changed: differing };
    }

    // The plan has already logged whatever there is to say of this instance.
    const result = await this.inspect(desired, { ...host, log: () => undefined }).catch((error: unknown) => {
      // The change itself may take away the right to read, as the mode 0200 does.
      if (error instanceof Failure && isDenial(error) && 'planFiles' in provider) return undefined;
      throw error;
    });
    if (result && result.differing.length > 0) throw notConverged(result.differing, result.actual.notInEffect);
    return { state: result ? model.write(result.actual, secrets) : asMap(change.after), changed: differing };
  }

  async export(input: ValueMap | undefined, host: Host): Promise<ValueMap[]> {
    const { type, exportsWithin, nameOf } = this.definition;
    const model = this.model();
    if (exportsWithin && !input) throw failure('invalid', `${type} needs an input that says where to export from.`);
    const provider = await this.provider(host);
    const found = (await provider.list?.(host, exportsWithin && model.read(input).desired)) ?? [];
    const states = found.map((state) => readable(state));
    return states.map((state) => model.write({ ...state, _name: nameOf?.(state) ?? model.nameOf(state) }));
  }

  /** Checks rights against the real disk, never the overlay. A failed check means yes only if access was denied. */
  async needsElevation(input: ValueMap, host: Host): Promise<boolean> {
    if (await isElevated(host)) return false;
    try {
      return (await (await this.provider(host)).needsElevation?.(this.model().read(input).desired, host)) ?? false;
    } catch (error) {
      if (error instanceof Failure && error.kind !== 'cancelled') return isDenial(error);
      throw error;
    }
  }

  private readValid(input: ValueMap): ParsedInput<State> {
    const parsed = this.model().read(input);
    const fault = this.definition.validate?.(parsed.desired);
    if (fault !== undefined) throw failure('invalid', fault);
    return parsed;
  }

  private differenceOf(
    desired: State,
    { actual, differing }: Pick<InspectedInstance<State>, 'actual' | 'differing'>,
  ): Difference<State> {
    const model = this.model();
    return {
      desired,
      actual: actual._exist === false ? undefined : actual,
      differs: (property) => differing.some((name) => name === property),
      remainingWith: (found) => model.differences(desired, model.complete(desired, found)),
    };
  }

  private async provider(host: Host): Promise<Provider<State>> {
    const chosen = await chooseProvider(this.definition.providers, host);
    if (typeof chosen === 'string') throw unavailable(this.definition.type, chosen);
    return chosen;
  }

  private async inspect(desired: State, outer: Host, overlay?: Overlay): Promise<InspectedInstance<State>> {
    outer.signal.throwIfAborted();
    const host = { ...outer, files: new FileView(outer.signal, overlay, outer.onFileRead) };
    const provider = await this.provider(host);
    const actual = this.model().complete(desired, await provider.read(desired, host));
    return { provider, host, actual, differing: this.model().differences(desired, actual) };
  }

  /** Returns a refusal instead of throwing it: an earlier instance may remove the obstacle, say by creating a group. */
  private async planProvider(
    desired: State,
    inspection: InspectedInstance<State>,
  ): Promise<ProviderPlan<State> & { obstacle?: Failure }> {
    const { provider, host } = inspection;
    const difference = this.differenceOf(desired, inspection);
    try {
      if ('planFiles' in provider) return await provider.planFiles(difference, host);
      return { effects: [], ...(await provider.plan?.(difference, host)) };
    } catch (error) {
      if (error instanceof Failure && error.kind === 'failed') return { effects: [], obstacle: error };
      throw error;
    }
  }
}

/** A type says what is managed, and its providers how. Test, plan, apply and the manifest follow from the two. */
export function defineResource<Properties extends () => z.ZodRawShape>(
  definition: ResourceDefinition<Properties>,
): BuiltIn {
  const { properties, providers, same = {}, exportsWithin } = definition;
  const writesFiles = providers.some((each) => 'planFiles' in each);
  const can = {
    remove: writesFiles || providers.some((each) => 'remove' in each),
    list: providers.some((each) => 'list' in each),
  };
  const model = once(() => new TypeModel<Desired<Properties>>(properties(), same, can));
  const derived = new Operations(definition, model);

  const operations: BuiltInDefinition['operations'] = {
    get: {},
    // Without the engine's pretest, the before-state is always what was found, and never the input.
    set: { return: 'stateAndDiff', implementsPretest: true, handlesExist: can.remove || undefined, takesWhatIf: true },
    test: { return: 'stateAndDiff' },
    ...(can.remove && { delete: {} }),
    ...(can.list && { export: { supportsFiltering: exportsWithin ? undefined : false } }),
  };
  return defineBuiltIn({
    ...definition,
    ...(writesFiles && { fileAccess: 'write' }),
    version: '1.0.0',
    model: () => model().model,
    operations,
    get: (input, host) => derived.get(input, host),
    test: (input, host) => derived.test(input, host),
    plan: (input, host, overlay) => derived.plan(input, host, overlay),
    apply: (change, input, host) => derived.apply(change, input, host),
    ...(can.list && { export: (input, host) => derived.export(input, host) }),
    needsElevation: (input, host) => derived.needsElevation(input, host),
    async whyUnavailable(host) {
      const chosen = await chooseProvider(providers, host);
      return typeof chosen === 'string' ? chosen : undefined;
    },
  });
}
