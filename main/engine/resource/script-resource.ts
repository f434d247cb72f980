import type { ResourceEntry } from '#shared/manifest/entry';
import type { PowerShellEdition } from '#shared/manifest/powershell';
import { failure } from '#shared/problem/failure';
import { differingProperties } from '#shared/run/diff';
import { secureValuesAsSecrets } from '#shared/run/secure-value';
import { conform } from '#shared/schema/conform';
import { toMap } from '#shared/value/plain';
import { asMap, EMPTY_MAP, reveal, type Value, type ValueMap } from '#shared/value/value';
import type { Catalog } from '../catalog/catalog';
import type { Context } from '../context';
import { callPowerShell, type Method } from '../powershell/call';
import { BaseResource, namingType, prepareCall, type PreparedCall } from './base-resource';
import { required, type Binding } from './binding';
import { refusePlaceholder } from './input';
import type { GetResult, PlanRequest, ResourceChange, ResourceRequest, SetResult, TestResult } from './resource';

const scriptName = (method: Method): string => `${method.toLowerCase()}Script`;

const stateOf = (output: readonly Value[] = []): ValueMap => toMap({ output: output.length > 1 ? output : output[0] });

/** Scripts that stand in the document. Each runs in a fresh runspace of the run's PowerShell host. */
export class ScriptResource extends BaseResource {
  constructor(
    private readonly edition: PowerShellEdition,
    entry: ResourceEntry,
    catalog: Catalog,
  ) {
    super(entry, catalog);
  }

  async get({ input }: ResourceRequest, context: Context): Promise<GetResult> {
    const call = await this.#prepare(input, context);
    return { actualState: call.markState(stateOf(await this.#run('Get', call))) };
  }

  /** As with Microsoft's resource, an instance without a test script passes. */
  async test({ input }: ResourceRequest, context: Context): Promise<TestResult> {
    const call = await this.#prepare(input, context);
    const inDesiredState = (await this.#runTest(call)) ?? true;
    const actualState = toMap({ _inDesiredState: inDesiredState });
    return { desiredState: call.desired, actualState, inDesiredState, differingProperties: [] };
  }

  async plan({ purpose, input = EMPTY_MAP }: PlanRequest, context: Context): Promise<ResourceChange> {
    refusePlaceholder(input);
    const call = await this.#prepare(input, context);
    // Microsoft's engine calls the set script whatever the test would say.
    const verdict = purpose === 'set' ? undefined : await this.#runTest(call);
    const isUnchanged = verdict ?? (purpose !== 'set' && !call.desired.has(scriptName('Set')));
    const state = stateOf(await this.#run('Get', call));
    const before = call.markState(state);
    return {
      action: isUnchanged ? 'none' : 'run',
      target: EMPTY_MAP,
      before,
      after: isUnchanged ? before : call.desired,
      differing: [],
      effects: [],
      hasUnlistedEffects: !isUnchanged,
      needsElevation: false,
      result: { beforeState: before, afterState: isUnchanged ? before : call.desired, changedProperties: null },
      isTested: verdict !== undefined,
      fromTest: !isUnchanged,
      call: { request: { input: call.desired }, input: call.input, before: state },
    };
  }

  async apply({ call: planned, before }: ResourceChange, context: Context): Promise<SetResult> {
    const call = await prepareCall(this.binding(), planned.request, { validatedInput: planned.input }, context);
    const state = stateOf(await this.#run('Set', call));
    return {
      beforeState: before,
      afterState: call.markState(state),
      changedProperties: differingProperties(state, planned.before),
    };
  }

  protected deleteInstance(binding: Binding): Promise<undefined> {
    required(binding, 'delete', binding.manifest.delete);
    return Promise.resolve(undefined);
  }

  protected async exportStates(call: PreparedCall): Promise<readonly Value[]> {
    return [stateOf(await this.#run('Get', call))];
  }

  async #prepare(input: ValueMap | undefined, context: Context): Promise<PreparedCall> {
    const schema = (await this.schema(context)) ?? EMPTY_MAP;
    const call = await prepareCall(this.binding(), { input: input && conform(schema, input) }, {}, context);
    if ((['Get', 'Test', 'Set'] as const).some((method) => call.desired.has(scriptName(method)))) return call;
    throw failure('invalid', `${this.entry.type} needs a 'getScript', a 'testScript' or a 'setScript'.`);
  }

  /** Gives nothing if the instance has no such script. */
  async #run(method: Method, { input, context }: PreparedCall): Promise<readonly Value[] | undefined> {
    const { type } = this.entry;
    const properties = asMap(reveal(secureValuesAsSecrets(input.sent ?? EMPTY_MAP)));
    const script = properties.get(scriptName(method));
    if (typeof script !== 'string') return undefined;
    const call = { edition: this.edition, type, target: { script, input: properties.get('input') }, methods: [method] };
    return (await namingType(type, context, () => callPowerShell(call, context))).outputs.get(method) ?? [];
  }

  async #runTest(call: PreparedCall): Promise<boolean | undefined> {
    const output = await this.#run('Test', call);
    if (!output) return undefined;
    const [verdict] = output;
    if (typeof verdict === 'boolean' && output.length === 1) return verdict;
    throw failure('failed', `${this.entry.type}: the 'testScript' must write one $true or $false, and nothing else.`, {
      code: 'bad-output',
    });
  }
}
