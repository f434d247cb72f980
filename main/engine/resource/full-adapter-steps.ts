import type { Value } from '#shared/value/value';
import { asInstanceList, exportedStates, onlyState } from './full-adapter';
import type { SetResult } from './resource';
import { orNull, Steps } from './steps';
import type { OperationName } from './transport';

/** The steps for an adapted type whose adapter takes a list of instances. It is sent as a list of one. */
export class FullAdapterSteps extends Steps {
  /** The adapter is always run as a document would run it, which includes the pretest. */
  override async set(whatIf: boolean): Promise<SetResult> {
    const result = await super.set(whatIf, true);
    if (result.basis !== 'pretest') return result;
    return { ...result, changedProperties: this.changes(result.beforeState, result.afterState) };
  }

  /** Such an adapter has no delete: the input tells its set to remove. */
  override async delete(whatIf: boolean): Promise<undefined> {
    await (whatIf ? this.test() : this.set(false));
  }

  protected override payload(): Value {
    return asInstanceList(this.binding, super.payload());
  }

  protected override stateIn(operation: OperationName, printed: Value): Promise<Value> {
    return Promise.resolve(this.learnt(onlyState(this.type, operation, printed)));
  }

  protected override exportedIn(line: Value): Promise<readonly Value[]> {
    return Promise.resolve(exportedStates(this.type, line).map((state) => this.learnt(state)));
  }

  /** The names that the adapter lists are those of its own input, not of the instance. */
  protected override namesIn(): undefined {
    return undefined;
  }

  protected override changes(before: Value, after: Value): readonly string[] | null {
    return orNull(this.diff(before, after));
  }

  protected override previewsDelete(): boolean {
    return false;
  }

  private learnt(state: Value): Value {
    this.call.guard.learn(state);
    return state;
  }
}
