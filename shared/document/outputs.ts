import { fitsType, isSecureType } from '../expression/parameter-type';
import type { Scope } from '../expression/scope';
import type { Log } from '../run/log';
import { unwrapSecret, type Value, type ValueMap } from '../value/value';
import type { Document } from './document';
import { conditionHolds, evaluateAt, integerAt, wrongKind } from './evaluate-at';
import { newBudget, spendBudget } from './expand';
import type { Output } from './model';
import { within, type Origin } from './origin';

async function valueOf({ value, copy }: Partial<Output>, origin: Origin, scope: Scope): Promise<Value> {
  if (!copy) return evaluateAt(within(origin, 'value'), value ?? null, scope);
  const countAt = within(origin, 'copy', 'count');
  const count = await integerAt(countAt, copy.count, scope);
  spendBudget(newBudget(), count, countAt);
  const items: Value[] = [];
  const total = { size: 0 };
  for (let index = 0; index < count; index++) {
    items.push(await evaluateAt(within(origin, 'copy', 'input'), copy.input, { ...scope, loop: { index } }, total));
  }
  return items;
}

/** Evaluates the outputs to report. Throws at the first that cannot be evaluated or has the wrong type. */
export async function evaluateOutputs(document: Document, scope: Scope, log: Log): Promise<ValueMap> {
  const values = new Map<string, Value>();
  for (const [name, output] of document.outputs) {
    const origin = within(document.origin, 'outputs', name);
    if (!(await conditionHolds(within(origin, 'condition'), output.condition, scope))) continue;
    if (isSecureType(output.type)) {
      log('warn', `The output '${name}' is left out of the results, because its type is secure.`);
      continue;
    }
    const value = await valueOf(output, origin, scope);
    if (output.type && unwrapSecret(value) !== null && !fitsType(value, output.type)) {
      throw wrongKind(within(origin, 'value'), `The output '${name}'`, `of type ${output.type}`, value);
    }
    values.set(name, value);
  }
  return values;
}
