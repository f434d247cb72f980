import { failure, type Failure } from '#shared/problem/failure';
import { formatJson } from '#shared/value/json';
import { describeKind, isList, isMap, type Value } from '#shared/value/value';

const refuse = (subject: string, cause: string): Failure =>
  failure('invalid', `${subject} cannot be passed in an environment variable: ${cause}.`, {
    code: 'env-input',
    hint: "The resource's manifest can take any input with 'input: stdin'.",
  });

const textOf = (value: Value): string => (typeof value === 'string' ? value : formatJson(value));

function variableText(name: string, value: Value): string {
  const subject = `The property '${name}'`;
  if (!/^[^=\0]+$/.test(name)) throw refuse(subject, 'no variable can have that name');
  if (isMap(value)) throw refuse(subject, 'it is an object');
  if (!isList(value)) return textOf(value);
  const misfit = value.find((item) => !['string', 'number', 'bigint'].includes(typeof item));
  if (misfit === undefined) return value.map(textOf).join(',');
  throw refuse(subject, `an array may hold only strings and numbers, and this one holds ${describeKind(misfit)}`);
}

/** The variables for `input: env`: one for each property that is not null. */
export function inputVariables(input: Value): Record<string, string> {
  if (!isMap(input)) throw refuse('The input', `it is ${describeKind(input)}, and not an object`);
  const properties = [...input].filter(([, value]) => value !== null);
  return Object.fromEntries(properties.map(([name, value]) => [name, variableText(name, value)]));
}
