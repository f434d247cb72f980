import { argumentError } from './argument-error';
import { defineFunction, param } from './definition';

type Insert = string | bigint | boolean;

/** A doubled brace, something in braces, or a brace on its own. */
const PIECE = /\{\{|\}\}|\{[^{}]*\}|[{}]/g;
const PLACEHOLDER = /^\{(\d*)(?::[<^>]?\+?#?\d*(?:\.\d+)?([xXobeE])?)?\}$/;

const inBase = (radix: number) => (value: bigint) => BigInt.asUintN(64, value).toString(radix);

function scientific(value: bigint): string {
  const digits = String(value < 0n ? -value : value);
  const fraction = digits.slice(1).replace(/0+$/, '');
  return `${value < 0n ? '-' : ''}${digits.charAt(0)}${fraction && `.${fraction}`}e${digits.length - 1}`;
}

const NOTATIONS: Partial<Record<string, (value: bigint) => string>> = {
  x: inBase(16),
  X: (value) => inBase(16)(value).toUpperCase(),
  o: inBase(8),
  b: inBase(2),
  e: scientific,
  E: (value) => scientific(value).toUpperCase(),
};

function fill(template: string, values: readonly Insert[]): string {
  let next = 0;
  return template.replace(PIECE, (piece) => {
    if (piece === '{{' || piece === '}}') return piece.charAt(0);
    const [, index, type = ''] = PLACEHOLDER.exec(piece) ?? [];
    if (index === undefined) {
      throw argumentError`cannot read ${piece} as a placeholder.`.with({
        hint: 'Write {0}, {1} and so on. For a brace itself, write {{ or }}.',
      });
    }
    const value = values[index === '' ? next++ : Number(index)];
    if (value === undefined) throw argumentError`has no argument for the placeholder ${piece}.`;
    const notation = NOTATIONS[type];
    if (!notation) return String(value);
    if (typeof value !== 'bigint') throw argumentError`needs an integer for the placeholder ${piece}.`;
    return notation(value);
  });
}

export const formatFunctions = [
  defineFunction({
    name: 'format',
    categories: ['string'],
    summary: 'Fills the placeholders of a template with values.',
    notes:
      '`{0}` is the first value, `{}` is the next one, and `{{` and `}}` are braces. After a colon, `x`, `X`, `o` or ' +
      '`b` writes an integer in another base, and `e` or `E` with an exponent. Width, alignment and precision are ' +
      'accepted but do nothing.',
    parameters: [param('template', 'string')],
    rest: param('values', 'boolean|integer|string'),
    minArgs: 2,
    returns: 'string',
    examples: {
      "[format('https://{0}:{1}/', 'intranet', 8443)]": 'https://intranet:8443/',
      "[format('{{{:o}}} {:X}', 420, 255)]": '{644} FF',
    },
    evaluate: ([template, ...values]) => fill(template, values),
  }),
];
