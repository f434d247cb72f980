import type { Parameter } from '../../document/model';
import { describeTypes, syntaxOf, type FunctionDefinition } from '../../expression/functions/definition';
import type { UserFunction } from '../../expression/scope';
import type { ResourceEntry } from '../../manifest/entry';
import type { PropertyDescription } from '../../schema/properties';
import { formatJson } from '../../value/json';
import { toValue } from '../../value/plain';

/**
 * Help for a hover or a completion. It is plain text, not Markdown, because parts come from manifests and documents.
 */
export interface Help {
  /** One line, shown as code. */
  readonly title: string;
  readonly paragraphs: readonly string[];
}

const helpOf = (title: string, ...paragraphs: (string | false | undefined)[]): Help => ({
  title,
  paragraphs: paragraphs.flatMap((paragraph) => paragraph || []),
});

export function functionHelp(definition: FunctionDefinition): Help {
  const { summary, constraints, notes, returns, examples } = definition;
  const [example] = Object.entries(examples).map(([text, value]) => `${text} gives ${formatJson(toValue(value))}`);
  const title = `${syntaxOf(definition)}: ${describeTypes(returns)}`;
  return helpOf(title, summary, constraints, notes?.replaceAll('`', ''), `For example, ${example}.`);
}

export const userFunctionHelp = (name: string, { parameters, output }: UserFunction): Help =>
  helpOf(
    `${name}(${parameters.map((parameter) => parameter.name).join(', ')}): ${output.type}`,
    'Defined in this document.',
  );

export function propertyHelp(property: PropertyDescription): Help {
  const { name, type, description, allowed, default: usual, sensitive } = property;
  const flags = Object.entries({
    required: property.required,
    key: property.key,
    'read-only': property.readOnly,
    'write-only': property.writeOnly,
    sensitive,
  }).flatMap(([flag, applies]) => (applies ? [flag] : []));
  return helpOf(
    `${name}: ${type}${flags.length > 0 ? ` (${flags.join(', ')})` : ''}`,
    description,
    allowed.length > 0 && `One of: ${allowed.map((value) => formatJson(value)).join(', ')}`,
    usual !== undefined && `Default: ${formatJson(usual)}`,
  );
}

export const typeHelp = ({ type, version, description, deprecationMessage, requireAdapter }: ResourceEntry): Help =>
  helpOf(
    `${type} ${version}`,
    description,
    requireAdapter !== undefined && `Runs through the adapter ${requireAdapter}.`,
    deprecationMessage !== undefined && `Deprecated: ${deprecationMessage}`,
  );

export const parameterHelp = (name: string, { type, description }: Partial<Parameter>): Help =>
  helpOf(`${name}: ${type ?? 'any'}`, description);
