// PowerShell binds properties more loosely than JSON Schema checks them. A schema of a PowerShell resource says so.
import {
  asMap,
  isList,
  isMap,
  isSecret,
  markSecret,
  reveal,
  type Path,
  type Value,
  type ValueMap,
} from '../value/value';

/** At the root of a schema: names and allowed values may be in any case, and a scalar is converted to the wanted type. */
export const LENIENT = 'x-lenient';

export const isLenient = (schema: ValueMap | undefined): schema is ValueMap => schema?.get(LENIENT) === true;

/** How a map spells a name, if it has it in any case. */
export const spellingIn = (map: ValueMap, name: string): string | undefined =>
  map.has(name) ? name : [...map.keys()].find((key) => key.toLowerCase() === name.toLowerCase());

function convertScalar(type: Value | undefined, value: Value): Value {
  if (type === 'string' && (typeof value === 'bigint' || typeof value === 'number')) return String(value);
  if (type === 'string' && typeof value === 'boolean') return value ? 'True' : 'False';
  if (typeof value !== 'string') return value;
  if (type === 'boolean' && /^(?:true|false)$/i.test(value)) return value.toLowerCase() === 'true';
  if ((type === 'integer' || type === 'number') && /^-?\d{1,18}$/.test(value)) return BigInt(value);
  return type === 'number' && /^-?\d+\.\d+$/.test(value) ? Number(value) : value;
}

/** The value in the spelling and the types of the schema, as far as it can be had. The rest is left for validation. */
export function conform(schema: ValueMap, value: Value): Value {
  if (value === null) return value;
  if (isSecret(value)) {
    const conformed = conform(schema, reveal(value));
    return conformed === value.reveal() ? value : markSecret(conformed);
  }
  const type = schema.get('type');
  if (type === 'array') {
    return (isList(value) ? value : [value]).map((item) => conform(asMap(schema.get('items')), item));
  }
  if (isList(value)) return value;
  if (isMap(value)) {
    const properties = asMap(schema.get('properties'));
    // Of two spellings of one name, the second is left as it is, and so is refused as unknown.
    const result = new Map<string, Value>();
    for (const [written, item] of value) {
      const name = spellingIn(properties, written) ?? written;
      const isTaken = name !== written && (result.has(name) || value.has(name));
      result.set(isTaken ? written : name, conform(asMap(properties.get(name)), item));
    }
    return result;
  }
  const converted = convertScalar(type, value);
  const allowed = schema.get('enum');
  if (typeof converted !== 'string' || !isList(allowed) || allowed.includes(converted)) return converted;
  return (
    allowed.find((each) => typeof each === 'string' && each.toLowerCase() === converted.toLowerCase()) ?? converted
  );
}

/** A property that is null counts as not given. */
export const withoutNulls = (value: Value): Value =>
  isMap(value)
    ? new Map([...value].flatMap(([name, item]) => (item === null ? [] : [[name, withoutNulls(item)] as const])))
    : isList(value)
      ? value.map(withoutNulls)
      : value;

/** Turns a path in a conformed value into the path in the value as it was written. */
export function pathAsWritten(written: Value | undefined, [step, ...rest]: Path): Path {
  if (step === undefined) return [];
  // A lone value stood for an array.
  if (typeof step === 'number')
    return isList(written) ? [step, ...pathAsWritten(written[step], rest)] : pathAsWritten(written, rest);
  const name = spellingIn(asMap(written), step) ?? step;
  return [name, ...pathAsWritten(asMap(written).get(name), rest)];
}
