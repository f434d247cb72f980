import { argumentError } from './argument-error';
import { defineFunction, param, type FunctionDefinition } from './definition';
import { utf8Bytes, utf8Text } from './text';

// `btoa`, `atob` and the percent escapes all work on a binary string: one character for each byte.
const toBinary = (text: string): string => Array.from(utf8Bytes(text), (byte) => String.fromCharCode(byte)).join('');
const fromBinary = (binary: string): string => utf8Text(Uint8Array.from(binary, (byte) => byte.charCodeAt(0)));

const encodeBase64 = (text: string): string => btoa(toBinary(text));

function decodeBase64(encoded: string): string {
  const isWellFormed = encoded.length % 4 === 0 && /^[A-Za-z0-9+/]*={0,2}$/.test(encoded);
  const binary = isWellFormed ? atob(encoded) : undefined;
  if (binary === undefined || btoa(binary) !== encoded) {
    throw argumentError`needs standard Base64, with its padding and without white space.`;
  }
  return fromBinary(binary);
}

function decodeDataUri(uri: string): string {
  const comma = uri.indexOf(',');
  if (!uri.startsWith('data:') || comma < 0) throw argumentError`needs a URI of the form data:TYPE;base64,CONTENT.`;
  const [mediaType = '', ...options] = uri.slice('data:'.length, comma).split(';');
  if (/^:|=/.test(mediaType)) throw argumentError`cannot read ${mediaType} as a media type.`;
  if (!options.includes('base64')) throw argumentError`needs a URI that is marked with ;base64.`;
  const [charset, extra] = options.filter((option) => option !== 'base64');
  const unknown = charset === undefined || /^charset=[Uu][Tt][Ff]-?8$/.test(charset) ? extra : charset;
  if (unknown !== undefined) throw argumentError`takes only base64 and one charset=utf-8 as options, not ${unknown}.`;
  return decodeBase64(uri.slice(comma + 1));
}

export const encodeUriComponent = (text: string): string =>
  text.replace(/[^\w.~-]+/g, (run) =>
    Array.from(utf8Bytes(run), (byte) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`).join(''),
  );

const decodeUriComponent = (text: string): string =>
  fromBinary(toBinary(text).replace(/%([0-9a-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16))));

export function parseUrl(text: string, base?: string): URL | undefined {
  try {
    return new URL(text, base);
  } catch {
    return undefined;
  }
}

function resolveUri(base: string, relative: string): string {
  const absolute = parseUrl(base);
  if (!absolute) throw argumentError`needs an absolute URL as its base, not ${base}.`;
  const resolved = relative === '' ? absolute : parseUrl(relative, base);
  if (!resolved || relative.startsWith('///')) throw argumentError`cannot resolve ${relative} against ${base}.`;
  return resolved.href;
}

type Help = Pick<FunctionDefinition, 'name' | 'summary' | 'constraints' | 'notes' | 'examples'>;

const conversion = (convert: (text: string) => string, help: Help): FunctionDefinition =>
  defineFunction({
    ...help,
    categories: ['string'],
    parameters: [param('text', 'string')],
    returns: 'string',
    evaluate: ([text]) => convert(text),
  });

export const encodingFunctions = [
  conversion(encodeBase64, {
    name: 'base64',
    summary: 'Encodes a string as Base64.',
    examples: { "[base64('ready')]": 'cmVhZHk=' },
  }),
  conversion(decodeBase64, {
    name: 'base64ToString',
    summary: 'Decodes Base64 to a string.',
    notes: 'The padding is required, white space is not allowed, and the bytes must be UTF-8.',
    examples: { "[base64ToString('cmVhZHk=')]": 'ready' },
  }),
  conversion((text) => `data:application/json;base64,${encodeBase64(text)}`, {
    name: 'dataUri',
    summary: 'Encodes a string as a data URI.',
    notes: 'The media type is always `application/json`.',
    examples: { "[dataUri('{}')]": 'data:application/json;base64,e30=' },
  }),
  conversion(decodeDataUri, {
    name: 'dataUriToString',
    summary: 'Decodes a data URI to a string.',
    constraints: 'The content must be Base64, and its charset UTF-8.',
    examples: { "[dataUriToString('data:text/plain;charset=utf-8;base64,cmVhZHk=')]": 'ready' },
  }),
  conversion(encodeUriComponent, {
    name: 'uriComponent',
    summary: 'Percent-encodes a string for use in a URI.',
    notes: 'Only ASCII letters, digits and `-_.~` stay as they are.',
    examples: { "[uriComponent('R&D (Köln)')]": 'R%26D%20%28K%C3%B6ln%29' },
  }),
  conversion(decodeUriComponent, {
    name: 'uriComponentToString',
    summary: 'Decodes the percent escapes of a string.',
    notes: 'A `+` stays, and so does a `%` that starts no escape.',
    examples: { "[uriComponentToString('K%C3%B6ln+100%')]": 'Köln+100%' },
  }),
  defineFunction({
    name: 'uri',
    categories: ['string'],
    summary: 'Resolves a relative URI against a base, as a browser does.',
    parameters: [param('base', 'string'), param('relative', 'string')],
    returns: 'string',
    examples: { "[uri('https://example.org/apt/stable/', '../key.gpg')]": 'https://example.org/apt/key.gpg' },
    evaluate: ([base, relative]) => resolveUri(base, relative),
  }),
];
