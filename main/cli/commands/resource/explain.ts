import type { ResourceEntry } from '#shared/manifest/entry';
import { failure } from '#shared/problem/failure';
import { didYouMean } from '#shared/problem/suggest';
import { describeProperties, type PropertyDescription } from '#shared/schema/properties';
import { formatJson } from '#shared/value/json';
import { discoverOnDemand } from '../../../engine/catalog/discover';
import type { OutputWriter } from '../../output/output-writer';
import { printableLine } from '../../output/style';
import { wrapToWidth } from '../../output/width';
import { defineCommand } from '../../parsing/command';
import { text } from '../../parsing/options';
import { findResource, typeOptions } from './call';

type Screen = Pick<OutputWriter, 'style' | 'columns'>;

const MAX_WIDTH = 100;

function paragraph(text: string | undefined, margin: string, { columns = MAX_WIDTH }: Screen): string[] {
  if (!text) return [];
  return wrapToWidth(printableLine(text), Math.min(columns, MAX_WIDTH) - margin.length).map((line) => margin + line);
}

function attributesOf({ type, key, required, readOnly, writeOnly, sensitive }: PropertyDescription): string {
  const marks = { key, required, 'read-only': readOnly, 'write-only': writeOnly, sensitive };
  return [type, ...Object.entries(marks).flatMap(([mark, holds]) => (holds ? mark : []))].join(', ');
}

function propertyLines(row: PropertyDescription, margin: string, screen: Screen): string[] {
  const { style } = screen;
  const inner = `${margin}    `;
  const notes = [
    row.description,
    row.allowed.length > 0 ? `One of: ${row.allowed.map((value) => formatJson(value)).join(', ')}` : undefined,
    row.default === undefined ? undefined : `Default: ${formatJson(row.default)}`,
  ];
  return [
    `${margin}${style.cyan(printableLine(row.name))}  ${style.dim(printableLine(attributesOf(row)))}`,
    ...notes.flatMap((note) => paragraph(note, inner, screen)),
    ...row.children.flatMap((child) => propertyLines(child, inner, screen)),
  ];
}

const propertyText = (row: PropertyDescription, screen: Screen): string =>
  `${propertyLines(row, '', screen).join('\n')}\n`;

/** What the console's browser says about a type, for a terminal. */
function typeText(entry: ResourceEntry, rows: readonly PropertyDescription[], screen: Screen): string {
  const { style } = screen;
  const facts = {
    Deprecated: entry.deprecationMessage,
    Operations: entry.capabilities.join(', '),
    Adapter: entry.requireAdapter,
    Tags: entry.tags.join(', '),
    Source: entry.implementation === 'built-in' || entry.implementation === 'engine' ? 'built in' : entry.path,
  };
  const lines = [
    `${style.bold(entry.type)} ${printableLine(entry.version)}`,
    ...paragraph(entry.description, '', screen),
    '',
    ...Object.entries(facts).flatMap(([name, fact]) => (fact ? style.dim(name.padEnd(12)) + printableLine(fact) : [])),
    '',
    rows.length > 0 ? style.bold('Properties') : 'It describes no properties.',
    ...rows.flatMap((row) => propertyLines(row, '  ', screen)),
  ];
  return `${lines.join('\n')}\n`;
}

/** Each property by its path, such as `rules.port`. */
const byPath = (rows: readonly PropertyDescription[], lead = ''): [string, PropertyDescription][] =>
  rows.flatMap((row) => [[lead + row.name, row], ...byPath(row.children, `${lead}${row.name}.`)]);

function propertyNamed(name: string, rows: readonly PropertyDescription[], type: string): PropertyDescription {
  const known = new Map(byPath(rows));
  const found = known.get(name);
  if (found) return { ...found, name };
  const listed = rows.length > 0 ? `It has: ${rows.map((row) => row.name).join(', ')}.` : undefined;
  throw failure('invalid', `${type} has no property '${name}'.`, {
    hint: didYouMean(name, [...known.keys()]) ?? listed,
  });
}

export const command = defineCommand({
  details: "It prints text for people. For a script, 'resource schema' has the properties as JSON or YAML.",
  examples: {
    'Read about a type': 'resource explain -r DscConsole/File',
    'Read about one property': 'resource explain -r DscConsole/File --property mode',
  },
  options: {
    ...typeOptions,
    property: text('--property <name>', 'Only this property. Dots lead to one inside another.'),
  },
  async run(options, { context, stdout }) {
    const resource = await findResource(options, await discoverOnDemand(context, { isDirectCall: true }), context);
    const { entry } = resource;
    const schema = await resource.schema(context);
    const rows = schema ? describeProperties(schema) : [];
    await stdout.write(
      options.property === undefined
        ? typeText(entry, rows, stdout)
        : propertyText(propertyNamed(options.property, rows, entry.type), stdout),
    );
  },
});
