import { arityOf } from '../../expression/functions/definition';
import { builtInFunctions } from '../../expression/functions/registry';
import { escapeQuotes, quoteString } from '../../expression/tokens';
import { sameType } from '../../manifest/type-name';
import { escapedFor } from '../analysis/edits';
import { tryParseExpression } from '../analysis/expression-locations';
import type { ExpressionLocation } from '../analysis/unit';
import { rangeAround, snippetText, type Completion } from './completion';
import { hasMarker, type Cursor } from './cursor';
import { functionHelp, parameterHelp, propertyHelp, userFunctionHelp } from './help';
import { knownKeys, referencedProperties } from './members';
import { readPartial, type OpenCall, type PartialExpression } from './open-calls';

type Name = Pick<Completion, 'label' | 'kind' | 'detail' | 'help'>;

/** Functions whose first argument is a name that can be completed. */
const TAKES_NAME = new Set(['parameters', 'variables', 'resourceId', 'lambdaVariables', 'restartRequired']);

const COMMON = ['parameters', 'variables', 'concat', 'format', 'reference', 'resourceId', 'secret', 'if', 'equals'];

function commonFirst() {
  const rank = (name: string): number => (COMMON.includes(name) ? COMMON.indexOf(name) : COMMON.length);
  return [...builtInFunctions].sort(([a], [b]) => rank(a) - rank(b) || a.localeCompare(b, 'en'));
}

const plain = (labels: Iterable<string | undefined>, kind: Name['kind']): Name[] =>
  [...new Set(labels)].flatMap((label) => (label === undefined || hasMarker(label) ? [] : [{ label, kind }]));

/** The strings that make sense as the argument that is being typed. */
function namesFor(
  calls: readonly OpenCall[],
  { scope, stage, analyzed }: ExpressionLocation,
  { unit }: Cursor,
): Name[] {
  const { name, position, strings = [] } = calls.at(-1) ?? {};
  const others = unit.graph.instances.filter(({ instance }) => instance !== analyzed?.instance);
  if (name === 'resourceId' && position === 1) {
    const ofType = others.filter(({ instance }) => sameType(instance.type, strings[0] ?? instance.type));
    return plain(
      ofType.map((expanded) => expanded.name),
      'instance',
    );
  }
  switch (position === 0 && name) {
    case 'parameters':
      if (stage === 'function') return plain(scope.parameters?.declared ?? [], 'parameter');
      return Array.from(unit.document.parameters, ([label, parameter]) => ({
        label,
        kind: 'parameter',
        detail: parameter.type,
        help: parameterHelp(label, parameter),
      }));
    case 'variables':
      return plain(unit.document.variables.keys(), 'variable');
    case 'resourceId':
      return plain(
        others.map(({ instance }) => instance.type),
        'type',
      );
    case 'lambdaVariables':
      return plain(
        calls.flatMap((call) => (call.name === 'lambda' ? call.strings : [])),
        'variable',
      );
    case 'copyIndex':
      return plain([scope.loop?.name], 'value');
    case 'restartRequired':
      return plain(['system', 'service', 'process'], 'value');
    default:
      return [];
  }
}

function completeCall(partial: PartialExpression, location: ExpressionLocation, cursor: Cursor): Completion[] {
  const { text, offset, typed, origin } = cursor;
  const range = rangeAround(text, offset, /[\w.]*$/.exec(typed.slice(-100))?.[0].length ?? 0, /\w*/y);
  const quote = escapedFor(origin, "'");
  const call = (
    name: string,
    takesArguments: boolean,
  ): Pick<Completion, 'label' | 'kind' | 'range' | 'snippet' | 'retriggers'> => {
    const args = TAKES_NAME.has(name) ? `${quote}$0${quote}` : takesArguments ? '$0' : '';
    const hasParentheses = text[range.end] === '(';
    const retriggers = !hasParentheses && TAKES_NAME.has(name);
    return { label: name, kind: 'function', range, snippet: hasParentheses ? name : `${name}(${args})`, retriggers };
  };
  return [
    ...namesFor(partial.calls, location, cursor).map((name) => ({
      ...name,
      range,
      snippet: snippetText(escapedFor(origin, quoteString(name.label))),
    })),
    ...Array.from(location.scope.functions ?? [], ([name, definition]) => ({
      ...call(name, definition.parameters.length > 0),
      help: userFunctionHelp(name, definition),
    })),
    ...commonFirst().map(([name, definition]) => ({
      ...call(name, arityOf(definition).max > 0 || definition.form !== undefined),
      help: functionHelp(definition),
    })),
  ];
}

async function completeMember(
  target: string,
  word: string,
  location: ExpressionLocation,
  cursor: Cursor,
): Promise<Completion[]> {
  const { root } = tryParseExpression(`[${target}]`);
  if (!root) return [];
  const range = rangeAround(cursor.text, cursor.offset, word.length, /[\w-]*/y);
  const members: Omit<Name, 'kind'>[] = [
    ...(await referencedProperties(root, location, cursor.unit)).map((row) => ({
      label: row.name,
      detail: row.type,
      help: propertyHelp(row),
    })),
    ...(await knownKeys(root, location)).map(([label, detail]) => ({ label, detail })),
  ];
  return members
    .filter(({ label }) => /^[\w-]+$/.test(label))
    .map((member) => ({ ...member, kind: 'property', range, snippet: member.label }));
}

export async function completeExpression(cursor: Cursor, location: ExpressionLocation): Promise<Completion[]> {
  const { text, offset, typed, origin } = cursor;
  const partial = readPartial(typed);
  const last = partial.tokens.at(-1);
  if (last?.kind === 'open-string') {
    const range = rangeAround(text, offset, escapedFor(origin, last.text.slice(1)).length);
    const written = (name: string): string => snippetText(escapedFor(origin, escapeQuotes(name)));
    return namesFor(partial.calls, location, cursor).map((name) => ({ ...name, range, snippet: written(name.label) }));
  }
  const word = last?.kind === 'member' ? last.text : '';
  const [before, dot] = partial.tokens.slice(word ? -3 : -2);
  if (dot?.text === '.' && before?.kind !== 'name') {
    return completeMember(typed.slice(partial.chainStart, dot.range.start), word, location, cursor);
  }
  const expectsValue = last?.kind === 'name' || /^[[(,.]$/.test(last?.text ?? '');
  return expectsValue ? completeCall(partial, location, cursor) : [];
}
