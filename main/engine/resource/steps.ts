import { hasWhatIfArg, type Capability } from '#shared/manifest/capabilities';
import type { Command } from '#shared/manifest/command';
import type { SetOperation } from '#shared/manifest/resource-manifest';
import { failure } from '#shared/problem/failure';
import { differingProperties } from '#shared/run/diff';
import { EMPTY_MAP, isList, valueAt, type Value, type ValueMap } from '#shared/value/value';
import type { Context } from '../context';
import { requireSecurityContext } from '../process/security-context';
import type { Binding } from './binding';
import { checkState } from './check';
import { inInputShape } from './full-adapter';
import type { Input } from './input';
import { allInDesiredState } from './nested-results';
import type { SetResult, TestResult } from './resource';
import type { SecretGuard } from './secret-guard';
import { badOutput, type OperationName, type Output } from './transport';

/** One call of a resource, with its input settled. */
export interface Call {
  readonly binding: Binding;
  readonly input: Input;
  readonly schema: ValueMap | undefined;
  readonly guard: SecretGuard;
  readonly context: Context;
}

export type Verdict = Omit<TestResult, 'desiredState'>;

/** What a test or a set printed. */
interface Answer {
  readonly printed: Value;
  readonly names?: readonly string[];
}

export function required<Found extends Command>(binding: Binding, operation: OperationName, command?: Found): Found {
  if (command) return command;
  const { entry, adapter } = binding;
  const subject = adapter ? `${entry.type} runs through ${adapter.type}, which` : entry.type;
  throw failure('failed', `${subject} has no ${operation} operation.`, { code: 'no-operation' });
}

export const can = ({ entry }: Binding, capability: Capability): boolean => entry.capabilities.includes(capability);

export const orNull = (names: readonly string[]): readonly string[] | null => (names.length > 0 ? names : null);

/** The steps of each operation, for every kind of resource. States are as they were printed, secrets and all. */
export class Steps {
  protected readonly binding: Binding;
  protected readonly type: string;
  protected readonly desired: Value;

  constructor(protected readonly call: Call) {
    this.binding = call.binding;
    this.type = call.binding.entry.type;
    this.desired = call.input.sent ?? EMPTY_MAP;
  }

  async get(): Promise<Value> {
    const { printed } = await this.ask('get', required(this.binding, 'get', this.binding.manifest.get), 'state');
    return this.stateIn('get', printed);
  }

  async test(): Promise<Verdict> {
    const { test } = this.binding.manifest;
    if (test && this.binding.entry.kind === 'importer') return this.testNested(test);
    if (!test?.return) {
      if (test) await this.invoke('test', test);
      const actualState = await this.get();
      const names = this.diff(this.desired, actualState, test ? undefined : this.call.schema);
      return { actualState, inDesiredState: names.length === 0, differingProperties: names };
    }
    const answer = await this.ask('test', test, test.return);
    const actualState = await this.stateIn('test', answer.printed);
    const names = this.namesIn(answer) ?? this.diff(this.desired, actualState);
    const hasNoDifferences = this.reported(answer.names ?? names).length === 0;
    const verdict = valueAt(answer.printed, ['_inDesiredState']);
    if (verdict !== undefined && typeof verdict !== 'boolean') {
      throw badOutput(this.type, 'test', "has an '_inDesiredState' that is neither true nor false.");
    }
    return { actualState, inDesiredState: verdict ?? hasNoDifferences, differingProperties: names };
  }

  async set(whatIf: boolean, wantsPretest: boolean): Promise<SetResult> {
    const command = whatIf ? this.whatIfCommand() : required(this.binding, 'set', this.binding.manifest.set);
    if (!command) return this.predictFromTest();
    // A set that may not run is refused before anything is read.
    await requireSecurityContext(`${this.type}: The set operation`, command.requireSecurityContext, this.call.context);
    if (wantsPretest && !command.implementsPretest) {
      const { actualState, inDesiredState } = await this.test();
      if (inDesiredState && !whatIf) {
        return { beforeState: this.desired, afterState: actualState, changedProperties: null, basis: 'pretest' };
      }
    }
    const found = await this.get();
    const beforeState = this.binding.entry.kind === 'adapter' ? inInputShape(found) : found;
    const returns = (whatIf ? command.whatIfReturns : undefined) ?? command.return;
    if (!returns) await this.invoke('set', command, whatIf);
    const answer = returns && (await this.ask('set', command, returns, whatIf));
    const afterState = await (answer ? this.stateIn('set', answer.printed) : this.get());
    const changedProperties = (answer && this.namesIn(answer)) ?? this.changes(beforeState, afterState);
    return { beforeState, afterState, changedProperties, basis: 'resource' };
  }

  /** A set of `_exist: false`, for a resource that leaves removal to its delete. */
  async remove(whatIf: boolean): Promise<SetResult> {
    const beforeState = await this.get();
    if (whatIf && !this.previewsDelete()) return this.predictFromTest();
    const printed = await this.delete(whatIf);
    const afterState = await this.get();
    const changedProperties = this.diff(beforeState, afterState);
    const told = valueAt(printed, ['_metadata', 'whatIf']);
    return { beforeState, afterState, changedProperties, basis: 'resource', whatIf: told };
  }

  async delete(whatIf: boolean): Promise<Value | undefined> {
    const command = required(this.binding, 'delete', this.binding.manifest.delete);
    if (whatIf && !this.previewsDelete()) {
      await this.test();
      return undefined;
    }
    if (whatIf) return (await this.ask('delete', command, 'state', true)).printed;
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
    const { entry, adapter, manifest, builtIn } = this.binding;
    this.call.guard.learn(printed);
    const isChecked = adapter ? operation === 'test' && manifest.test?.return === 'state' : entry.kind === 'resource';
    // A built-in type writes its states from the model that its schema comes from.
    if (isChecked && !builtIn) await checkState(this.binding, operation, printed, this.call.context);
    return printed;
  }

  protected async exportedIn(line: Value): Promise<readonly Value[]> {
    return [await this.stateIn('export', line)];
  }

  protected namesIn({ names }: Answer): readonly string[] | undefined {
    return names && this.reported(names);
  }

  protected changes(before: Value, after: Value): readonly string[] | null {
    return this.diff(after, before);
  }

  protected diff(expected: Value, actual: Value, schema?: ValueMap): readonly string[] {
    return this.reported(differingProperties(expected, actual, schema));
  }

  /** An adapted type may claim the capability, but only an argument keeps its adapter from really deleting. */
  protected previewsDelete(): boolean {
    return can(this.binding, 'deleteWhatIf') && hasWhatIfArg(this.binding.manifest.delete);
  }

  /** The command that answers a what-if, if the resource has one. */
  private whatIfCommand(): SetOperation | undefined {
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

  private async predictFromTest(): Promise<SetResult> {
    const { actualState, inDesiredState, differingProperties: names } = await this.test();
    const changedProperties = orNull(names);
    return { beforeState: actualState, afterState: this.desired, changedProperties, basis: 'test', inDesiredState };
  }

  private async testNested(command: Command): Promise<Verdict> {
    const { printed } = await this.ask('test', command, 'state');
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
    return this.binding.transport({ operation, command, input: this.payload(), whatIf }, this.call.context);
  }

  private async ask(
    operation: OperationName,
    command: Command,
    returns: 'state' | 'stateAndDiff',
    whatIf = false,
  ): Promise<Answer> {
    const output = await this.invoke(operation, command, whatIf);
    const [printed, names] = returns === 'state' ? [output.whole()] : output.lines();
    if (printed === undefined) throw badOutput(this.type, operation, 'is empty, where JSON was expected.');
    if (returns === 'state') return { printed };
    if (isList(names) && names.every((name) => typeof name === 'string')) return { printed, names };
    throw badOutput(this.type, operation, 'has no second line with an array of property names.');
  }
}
