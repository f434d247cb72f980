import { escapeLiteral } from '#shared/expression/parse';
import { formatYaml } from '#shared/text/format-yaml';
import { parseText } from '#shared/text/parse';
import { formatJson, tryParseJson } from '#shared/value/json';
import type { Value } from '#shared/value/value';

/** How a value is shown in a text box, and read back from what is typed. */
export interface TextCodec {
  readonly show: (value: Value) => string;
  readonly read: (text: string) => { readonly value: Value } | { readonly fault: string };
}

export const plainText = (value: Value): string => (typeof value === 'string' ? value : formatJson(value));

export const TEXT: TextCodec = { show: plainText, read: (text) => ({ value: text }) };

/** In a document, text that starts with a bracket needs a second one, or it would be an expression. */
export const DOCUMENT_TEXT: TextCodec = {
  show: (value) => plainText(value).replace(/^\[\[/, '['),
  read: (text) => ({ value: escapeLiteral(text) }),
};

/** The box holds what stands between the brackets. */
export const EXPRESSION: TextCodec = {
  show: (value) => plainText(value).replace(/^\s*\[|\]\s*$/g, ''),
  read: (text) => ({ value: `[${text}]` }),
};

/** Text that is not a number is stored as text, so that validation reports it and the old number does not remain. */
export const NUMBER: TextCodec = {
  show: plainText,
  read(text) {
    const number = tryParseJson(text.trim());
    return { value: typeof number === 'bigint' || typeof number === 'number' ? number : text };
  },
};

export const YAML: TextCodec = {
  show: (value) => (value === '' ? '' : formatYaml(value).replace(/^([^\n]*)\n$/, '$1')),
  read(text) {
    const { value = null, diagnostics } = parseText({ file: 'value', text, confidential: true });
    return diagnostics[0] ? { fault: diagnostics[0].message } : { value };
  },
};
