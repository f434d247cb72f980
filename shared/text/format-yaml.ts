import { Document, Pair, Scalar, YAMLMap, YAMLSeq, type Node } from 'yaml';
import { formatFloat } from '../value/json';
import { isList, isMap, isSecret, type Value } from '../value/value';

/** Words that a YAML 1.1 reader takes for booleans. Quoting them costs nothing, and other tools read our output. */
const OLD_BOOLEAN = /^(?:y|n|yes|no|on|off)$/i;

/**
 * Unquoted, these do not read back: white space alone, a leading byte-order mark or no-break space, and the start of a
 * JSON comment.
 */
const NEEDS_QUOTES = /^[\ufeff\u00a0]|^\s*(?:\/[/*][^\n]*)?$/;

/** No line is folded. */
export const YAML_LAYOUT = { lineWidth: 0, doubleQuotedMinMultiLineLength: Infinity };

export function yamlNodeOf(value: Value): Node {
  if (isSecret(value)) return new Scalar(value.shown);
  if (isList(value)) return Object.assign(new YAMLSeq(), { items: value.map(yamlNodeOf) });
  if (isMap(value)) {
    return Object.assign(new YAMLMap(), {
      items: Array.from(value, ([key, item]) => new Pair(yamlNodeOf(key), yamlNodeOf(item))),
    });
  }
  const scalar = new Scalar(value);
  // A whole float would read back as an integer without its `.0` or its exponent.
  if (typeof value === 'number' && formatFloat(value).endsWith('.0')) scalar.minFractionDigits = 1;
  if (typeof value === 'number' && formatFloat(value).includes('e')) scalar.format = 'EXP';
  if (typeof value === 'string' && (OLD_BOOLEAN.test(value) || NEEDS_QUOTES.test(value)))
    scalar.type = Scalar.QUOTE_DOUBLE;
  return scalar;
}

/** Writes YAML that reads back as the same value, with a final line end. Secrets are redacted. */
export function formatYaml(value: Value): string {
  const node = yamlNodeOf(value);
  // The library gets the indentation of a block wrong when the block is the whole document.
  if (node instanceof Scalar && typeof value === 'string' && value.includes('\n')) node.type = Scalar.QUOTE_DOUBLE;
  return new Document(node).toString(YAML_LAYOUT);
}
