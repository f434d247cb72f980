import { hasWhatIfArg } from '#shared/manifest/capabilities';
import type { Command } from '#shared/manifest/command';
import { editionOf } from '#shared/manifest/powershell';
import type { SetOperation } from '#shared/manifest/resource-manifest';
import { differingProperties } from '#shared/run/diff';
import { spelledAs } from '#shared/run/presence';
import { EMPTY_MAP, isList, isMap, valueAt, type Value, type ValueMap } from '#shared/value/value';
import { orNull, type PreparedCall } from './base-resource';
import { can, required, type Binding } from './binding';
import { checkState } from './check';
import { asInstanceList, exportedStates, inInputShape, onlyState } from './full-adapter';
import type { SetResult, TestResult } from './resource';
import { badOutput, callProcess, type OperationName, type Output } from './transport';

export type TestOutcome = Omit<TestResult, 'desiredState'>;

/** What a test or a set printed. */
interface Printed {
  readonly printed: Value;
  readonly names?: readonly string[];
}

const isInstanceResult = (item: Value): boolean =>
  isMap(item) && typeof item.get('name') === 'string' && typeof item.get('type') === 'string' && item.has('result');

/** Whether this is what a group prints in place of a state: `{name, type, result}` for each of its instances. */
export const isNestedResults = (printed: Value): printed is readonly Value[] =>
  isList(printed) && printed.every(isInstanceResult);

const allInDesiredState = (results: readonly Value[]): boolean =>
  results.every((item) => {
    const result = valueAt(item, ['result']);
    return isList(result) ? allInDesiredState(result) : valueAt(result, ['inDesiredState']) === true;
  });

/** The operations of Microsoft's resource protocol. States are as they were printed, with no secret marked. */
export class Protocol {
  protected readonly binding: Binding;
  protected readonly type: string;
  protected readonly desired: Value;

  constructor(protected readonly call: PreparedCall) {
    this.binding = call.binding;
    this.type = call.binding.entry.type;
    this.desired = call.input.sent ?? EMPTY_MAP;
  }

  /** Whether a test returns the same state as `getBeforeSet`, so that the separate get can be skipped. */
  get testsByGet(): boolean {
    return !this.binding.manifest.test?.return && !['importer', 'adapter'].includes(this.binding.entry.kind);
  }

  async get(): Promise<Value> {
    const { printed } = await this.read('get', required(this.binding, 'get', this.binding.manifest.get), 'state');
    return this.stateIn('get', printed);
  }

  async test(): Promise<TestOutcome> {
    const { test } = this.binding.manifest;
    if (test && this.binding.entry.kind === 'importer') return this.testNested(test);
    if (!test?.return) {
      if (test) await this.invoke('test', test);
      const actualState = await this.get();
      const names = this.diff(this.desired, actualState, test ? undefined : this.call.schema);
      return { actualState, inDesiredState: names.length === 0, differingProperties: names };
    }
    const output = await this.read('test', test, test.return);
    const actualState = await this.stateIn('test', output.printed);
    const names = this.namesIn(output) ?? this.diff(this.desired, actualState);
    const hasNoDifferences = this.reported(output.names ?? names).length === 0;
    const claimed = valueAt(output.printed, ['_inDesiredState']);
    if (claimed !== undefined && typeof claimed !== 'boolean') {
      throw badOutput(this.type, 'test', "has an '_inDesiredState' that is neither true nor false.");
    }
    return { actualState, inDesiredState: claimed ?? hasNoDifferences, differingProperties: names };
  }

  async getBeforeSet(): Promise<Value> {
    const state = await this.get();
    return this.binding.entry.kind === 'adapter' ? inInputShape(state) : state;
  }

  async set(command: SetOperation, beforeState: Value, whatIf: boolean): Promise<SetResult> {
    const returns = (whatIf ? command.whatIfReturns : undefined) ?? command.return;
    if (!returns) await this.invoke('set', command, whatIf);
    const output = returns && (await this.read('set', command, returns, whatIf));
    const afterState = output ? await this.stateIn('set', output.printed) : await this.getAfterChange();
    const changedProperties = (output && this.namesIn(output)) ?? this.changes(beforeState, afterState);
    return { beforeState, afterState, changedProperties };
  }

  /** A set of `_exist: false`, for a resource that leaves removal to its delete. */
  async remove(beforeState: Value, whatIf: boolean): Promise<SetResult> {
    const printed = await this.delete(whatIf);
    const afterState = await this.getAfterChange();
    const changedProperties = this.diff(beforeState, afterState);
    return { beforeState, afterState, changedProperties, whatIf: valueAt(printed, ['_metadata', 'whatIf']) };
  }

  /** The `changedProperties` to report when the pretest passes and the set is skipped. */
  changesOfPassedPretest(_actual: Value): readonly string[] | null {
    return null;
  }

  async delete(whatIf: boolean): Promise<Value | undefined> {
    const command = required(this.binding, 'delete', this.binding.manifest.delete);
    if (whatIf && !this.previewsDelete()) {
      await this.test();
      return undefined;
    }
    if (whatIf) return (await this.read('delete', command, 'state', true)).printed;
    await this.invoke('delete', command);
    return undefined;
  }

  async export(): Promise<Value[]> {
    const command = this.binding.manifest.export;
    if (!command) return [await this.get()];
    const states: Value[] = [];
    for (const line of (await this.invoke('export', command)).lines()) states.push(...(await this.exportedIn(line)));
    return states;
  }

  protected payload(): Value | undefined {
    return this.call.input.sent;
  }

  protected async stateIn(operation: OperationName, printed: Value): Promise<Value> {
    const { entry, adapter, manifest } = this.binding;
    this.call.guard.learn(printed);
    const isChecked = adapter
      ? operation === 'test' && manifest.test?.return === 'state' && !editionOf(adapter.type)
      : entry.kind === 'resource';
    if (isChecked) await checkState(this.binding, operation, printed, this.call.context);
    return printed;
  }

  protected async exportedIn(line: Value): Promise<readonly Value[]> {
    return [await this.stateIn('export', line)];
  }

  protected namesIn({ names }: Printed): readonly string[] | undefined {
    return names && this.reported(names);
  }

  protected changes(before: Value, after: Value): readonly string[] | null {
    return this.diff(after, before);
  }

  protected diff(expected: Value, actual: Value, schema?: ValueMap): readonly string[] {
    const ignoresCase = editionOf(this.binding.adapter?.type) !== undefined && isMap(expected) && isMap(actual);
    return this.reported(differingProperties(ignoresCase ? spelledAs(actual, expected) : expected, actual, schema));
  }

  /**
   * Whether delete supports what-if. An adapted type may claim so, but without the argument its adapter would delete.
   */
  previewsDelete(): boolean {
    return can(this.binding, 'deleteWhatIf') && hasWhatIfArg(this.binding.manifest.delete);
  }

  /** The command that answers a what-if, if the resource has one. */
  whatIfCommand(): SetOperation | undefined {
    const { set, whatIf } = this.binding.manifest;
    if (hasWhatIfArg(set)) return set;
    if (!whatIf) required(this.binding, 'set', set);
    else
      this.call.context.log(
        'warn',
        `${this.type} has a whatIf operation, which is deprecated in favour of a whatIfArg in set.`,
      );
    return whatIf;
  }

  private async getAfterChange(): Promise<Value> {
    return this.binding.manifest.get ? this.get() : this.desired;
  }

  private async testNested(command: Command): Promise<TestOutcome> {
    const { printed } = await this.read('test', command, 'state');
    if (!isList(printed)) throw badOutput(this.type, 'test', 'is not an array of instance results.');
    return { actualState: printed, inDesiredState: allInDesiredState(printed), differingProperties: [] };
  }

  private reported(names: readonly string[]): readonly string[] {
    const { input, guard } = this.call;
    return names
      .filter((name) => !(input.hasAddedMetadata && name === '_metadata'))
      .map((name) => guard.safeName(name));
  }

  private invoke(operation: OperationName, command: Command, whatIf = false): Promise<Output> {
    return callProcess(this.binding, { operation, command, input: this.payload(), whatIf }, this.call.context);
  }

  private async read(
    operation: OperationName,
    command: Command,
    returns: 'state' | 'stateAndDiff',
    whatIf = false,
  ): Promise<Printed> {
    const output = await this.invoke(operation, command, whatIf);
    const [printed, names] = returns === 'state' ? [output.whole()] : output.lines();
    if (printed === undefined) throw badOutput(this.type, operation, 'is empty, where JSON was expected.');
    if (returns === 'state') return { printed };
    if (isList(names) && names.every((name) => typeof name === 'string')) return { printed, names };
    throw badOutput(this.type, operation, 'has no second line with an array of property names.');
  }
}

/** The protocol for an adapted type whose adapter takes a list of instances. It is sent as a list of one. */
export class FullAdapterProtocol extends Protocol {
  override changesOfPassedPretest(actual: Value): readonly string[] | null {
    return this.changes(this.desired, actual);
  }

  /** Such an adapter has no delete: the input tells its set to remove. */
  override async delete(whatIf: boolean): Promise<undefined> {
    if (whatIf) {
      await this.test();
      return;
    }
    const command = required(this.binding, 'set', this.binding.manifest.set);
    if (!command.implementsPretest && (await this.test()).inDesiredState) return;
    await this.set(command, await this.get(), false);
  }

  protected override payload(): Value {
    return asInstanceList(this.binding, super.payload());
  }

  protected override stateIn(operation: OperationName, printed: Value): Promise<Value> {
    return Promise.resolve(this.registerSecrets(onlyState(this.type, operation, printed)));
  }

  protected override exportedIn(line: Value): Promise<readonly Value[]> {
    return Promise.resolve(exportedStates(this.type, line).map((state) => this.registerSecrets(state)));
  }

  /** Ignores the adapter's list of differing properties: they name its own input, not the instance's properties. */
  protected override namesIn(): undefined {
    return undefined;
  }

  protected override changes(before: Value, after: Value): readonly string[] | null {
    return orNull(this.diff(before, after));
  }

  override previewsDelete(): boolean {
    return false;
  }

  private registerSecrets(state: Value): Value {
    this.call.guard.learn(state);
    return state;
  }
}
