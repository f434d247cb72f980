import { placeAt, type Origin } from '../../../document/origin';
import { literalText, type CallNode } from '../../../expression/ast';
import { evaluateText } from '../../../expression/evaluate';
import { isSecureType } from '../../../expression/parameter-type';
import { tokenize } from '../../../expression/tokens';
import type { Diagnostic, Range } from '../../../problem/diagnostic';
import { errorDiagnostic } from '../../../problem/failure';
import { kindOf } from '../../../value/value';
import { ifKnown } from '../not-known';
import type { ExpressionLocation } from '../sites';
import type { Unit } from '../unit';

export const notPortable = (origin: Origin, what: string, hint?: string, part?: Range): Diagnostic =>
  errorDiagnostic('not-portable', `Microsoft's engine does not support ${what}.`, {
    place: placeAt(origin, part),
    hint,
  });

/** Microsoft's engine binds the parameters one by one, and then the variables from top to bottom. */
function bindingOrder({ name, args }: CallNode, site: ExpressionLocation, unit: Unit): string | undefined {
  if (site.stage !== 'default' && site.stage !== 'variable') return undefined;
  if (name.includes('.')) return 'a user function in a variable or a default value';
  if (site.stage === 'default')
    return name === 'parameters' || name === 'variables' ? `${name}() in a default value` : undefined;
  if (name !== 'variables') return undefined;
  const names = [...unit.document.variables.keys()];
  const own = String(site.origin.path[unit.document.origin.path.length + 1]);
  return names.indexOf(literalText(args[0]) ?? own) > names.indexOf(own)
    ? 'reading a variable that comes later'
    : undefined;
}

function argumentRule({ name, args }: CallNode, { document }: Unit): string | undefined {
  const kinds = new Set(args.flatMap((arg) => (arg.kind === 'literal' ? [kindOf(arg.value)] : [])));
  const readsSecret = args.some(
    (arg) =>
      arg.kind === 'call' &&
      arg.name === 'parameters' &&
      isSecureType(document.parameters.get(literalText(arg.args[0]) ?? '')?.type),
  );
  if (readsSecret && name !== 'createObject' && name !== 'if') return `a secure parameter as an argument of ${name}()`;
  if (name === 'secret' && args.length > 2) return 'a third argument of secret()';
  if (name === 'createArray' && kinds.size > 1) return 'items of different types in createArray()';
  if (['array', 'createArray', 'bool'].includes(name) && kinds.has('boolean')) return `a boolean in ${name}()`;
  return /^(?:lastI|i)ndexOf$/.test(name) && literalText(args[0]) !== undefined ? `${name}() on a string` : undefined;
}

async function placementRule(site: ExpressionLocation, { document }: Unit): Promise<string | undefined> {
  const { stage, origin, text, scope, calls, subject } = site;
  const depth = origin.path.length - document.origin.path.length;
  if ((stage === 'variable' && depth > 2) || (stage === 'default' && depth > 3)) {
    return 'an expression inside an array or object of a variable or a default value';
  }
  const isCondition = stage === 'turn' && origin.path.length === (subject?.instance.origin.path.length ?? 0) + 1;
  if (isCondition && calls.some(({ name }) => name === 'copyIndex')) return 'copyIndex() in a condition';
  const gaps = tokenize(text).map(({ range }, at, all) => text.slice(range.end, all[at + 1]?.range.start));
  if (gaps.some((gap) => /[\t\r]/.test(gap))) return 'a tab or a carriage return in an expression';
  if (stage !== 'turn' || typeof origin.path.at(-1) !== 'number') return undefined;
  const value = await ifKnown(evaluateText(text, scope));
  return value === undefined || kindOf(value) === 'string'
    ? undefined
    : 'an expression in an array that gives no string';
}

export async function portableExpressionProblems(unit: Unit): Promise<Diagnostic[]> {
  const problems: Diagnostic[] = [];
  for (const site of unit.sites) {
    const placement = await placementRule(site, unit);
    if (placement !== undefined) problems.push(notPortable(site.origin, placement));
    for (const call of site.calls) {
      const rule = bindingOrder(call, site, unit) ?? argumentRule(call, unit);
      if (rule !== undefined) problems.push(notPortable(site.origin, rule, undefined, call.range));
    }
  }
  return problems;
}
