import { Document, Pair, Scalar, YAMLMap, YAMLSeq, type Node } from 'yaml';
import { formatFloat } from '../value/json';
import { isList, isMap, isSecret, type Value } from '../value/value';

/** Words that a YAML 1.1 reader takes for booleans. Quoting them costs nothing, and other tools read our output. */
const OLD_BOOLEAN = /^(?:y|n|yes|no|on|off)$/i;

export function yamlNodeOf(value: Value): Node {
  if (isSecret(value)) return new Scalar(value.shown);
  if (isList(value)) return Object.assign(new YAMLSeq(), { items: value.map(yamlNodeOf) });
  if (isMap(value)) {
    return Object.assign(new YAMLMap(), {
      items: Array.from(value, ([key, item]) => new Pair(yamlNodeOf(key), yamlNodeOf(item))),
    });
  }
  const scalar = new Scalar(value);
  if (typeof value === 'number' && formatFloat(value).endsWith('.0')) scalar.minFractionDigits = 1;
  if (typeof value === 'string' && OLD_BOOLEAN.test(value)) scalar.type = Scalar.QUOTE_DOUBLE;
  return scalar;
}

/** Writes YAML that reads back as the same value, with a final line end. Secrets are masked. */
export const formatYaml = (value: Value): string => new Document(yamlNodeOf(value)).toString({ lineWidth: 0 });
