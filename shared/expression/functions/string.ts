import { formatJson } from '../../value/json';
import { isList, isMap, type Value } from '../../value/value';
import { argumentError } from './argument-error';
import { defineFunction, optional, param } from './definition';
import { requireMachine } from './system';
import { codePoints } from './text';

/** A drive, or the server and share of a network path. */
const WINDOWS_PREFIX = /^(?:[a-z]:|[\\/]{2}[^\\/]+[\\/][^\\/]+)/i;

function appendPosix(base: string, part: string): string {
  if (part.startsWith('/')) return part;
  return base === '' || base.endsWith('/') ? base + part : `${base}/${part}`;
}

function appendWindows(base: string, part: string): string {
  if (WINDOWS_PREFIX.test(part)) return part;
  if (/^[\\/]/.test(part)) return (WINDOWS_PREFIX.exec(base)?.[0] ?? '') + part;
  return base === '' || /[\\/]$/.test(base) ? base + part : `${base}\\${part}`;
}

/** Unlike Node's `join`, it leaves `..` and doubled separators as they are written. */
const joinPath = (parts: readonly string[], isWindows: boolean): string =>
  parts.reduce(isWindows ? appendWindows : appendPosix, '');

const textOf = (value: Value): string => (typeof value === 'string' ? value : formatJson(value));

/** JavaScript's own `trim` keeps U+0085 and removes U+FEFF, against Unicode's definition. */
function trim(text: string): string {
  const isSpace = (at: number): boolean => /\p{White_Space}/u.test(text.charAt(at));
  let [start, end] = [0, text.length];
  while (isSpace(start)) start++;
  while (end > start && isSpace(end - 1)) end--;
  return text.slice(start, end);
}

export const stringFunctions = [
  defineFunction({
    name: 'string',
    categories: ['string'],
    summary: 'Converts a value to text.',
    notes: 'A string stays as it is. Anything else becomes compact JSON.',
    parameters: [param('value', 'string|number|boolean|null|array|object')],
    returns: 'string',
    examples: { '[string(443)]': '443', "[string(createObject('on', true))]": '{"on":true}' },
    evaluate: ([value]) => textOf(value),
  }),
  defineFunction({
    name: 'join',
    categories: ['string'],
    summary: 'Joins the items of an array into one string, with a separator between them.',
    notes: 'The items may be strings, numbers and booleans.',
    parameters: [param('items', 'array'), param('separator', 'string')],
    returns: 'string',
    examples: { "[join(createArray('db', 5432), ':')]": 'db:5432' },
    evaluate: ([items, separator]) => {
      const unfit = items.findIndex((item) => item === null || isList(item) || isMap(item));
      if (unfit >= 0)
        throw argumentError`cannot join the item at index ${BigInt(unfit)}: it is null, an array or an object.`;
      return items.map(textOf).join(separator);
    },
  }),
  defineFunction({
    name: 'startsWith',
    categories: ['string'],
    summary: 'Tells whether a string starts with some text.',
    parameters: [param('text', 'string'), param('prefix', 'string')],
    returns: 'boolean',
    examples: { "[startsWith('web-01', 'web')]": true, "[startsWith('web-01', 'WEB')]": false },
    evaluate: ([text, prefix]) => text.startsWith(prefix),
  }),
  defineFunction({
    name: 'endsWith',
    categories: ['string'],
    summary: 'Tells whether a string ends with some text.',
    parameters: [param('text', 'string'), param('suffix', 'string')],
    returns: 'boolean',
    examples: { "[endsWith('site.conf', '.conf')]": true },
    evaluate: ([text, suffix]) => text.endsWith(suffix),
  }),
  defineFunction({
    name: 'substring',
    categories: ['string'],
    summary: 'Gives a part of a string, from a position that counts from 0.',
    notes: 'Without a count it gives all the rest. A part that passes the end is an error.',
    parameters: [param('text', 'string'), param('start', 'integer'), optional('count', 'integer')],
    returns: 'string',
    examples: { "[substring('eu-west-1', 3, 4)]": 'west', "[substring('eu-west-1', 3)]": 'west-1' },
    evaluate: ([text, start, count]) => {
      const characters = codePoints(text);
      const length = BigInt(characters.length);
      const end = count === undefined ? length : start + count;
      if (start < 0n || end < start || end > length) {
        throw argumentError`cannot take the positions from ${start} up to ${end} of a text of ${length} characters.`;
      }
      return characters.slice(Number(start), Number(end)).join('');
    },
  }),
  defineFunction({
    name: 'toLower',
    categories: ['string'],
    summary: 'Converts a string to lower case.',
    parameters: [param('text', 'string')],
    returns: 'string',
    examples: { "[toLower('WEB-01')]": 'web-01' },
    evaluate: ([text]) => text.toLowerCase(),
  }),
  defineFunction({
    name: 'toUpper',
    categories: ['string'],
    summary: 'Converts a string to upper case.',
    parameters: [param('text', 'string')],
    returns: 'string',
    examples: { "[toUpper('straße')]": 'STRASSE' },
    evaluate: ([text]) => text.toUpperCase(),
  }),
  defineFunction({
    name: 'trim',
    categories: ['string'],
    summary: 'Removes white space from both ends of a string.',
    parameters: [param('text', 'string')],
    returns: 'string',
    examples: { "[trim('  two words ')]": 'two words' },
    evaluate: ([text]) => trim(text),
  }),
  defineFunction({
    name: 'path',
    categories: ['string'],
    summary: 'Joins the parts of a file path with the separator of the operating system.',
    notes: 'An absolute part replaces everything before it. Nothing is normalized.',
    parameters: [param('first', 'string'), param('second', 'string')],
    rest: param('more', 'string'),
    returns: 'string',
    given: 'On Linux or macOS',
    examples: { "[path('/etc', 'nginx', 'nginx.conf')]": '/etc/nginx/nginx.conf', "[path('/etc', '/srv')]": '/srv' },
    evaluate: (parts, { scope }) => joinPath(parts, requireMachine(scope).isWindows),
  }),
];
