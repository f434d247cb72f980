import type { ResourceEntry } from '#shared/manifest/entry';
import type { PropertyDescription } from '#shared/schema/properties';
import { formatJson } from '#shared/value/json';
import type { Channel } from './channel';
import { printableLine } from './style';
import { wrapToWidth } from './width';

type Screen = Pick<Channel, 'style' | 'columns'>;

const WIDEST = 100;

function paragraph(text: string | undefined, margin: string, { columns = WIDEST }: Screen): string[] {
  if (!text) return [];
  return wrapToWidth(printableLine(text), Math.min(columns, WIDEST) - margin.length).map((line) => margin + line);
}

function traitsOf({ type, key, required, readOnly, writeOnly, sensitive }: PropertyDescription): string {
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
    `${margin}${style.cyan(printableLine(row.name))}  ${style.dim(printableLine(traitsOf(row)))}`,
    ...notes.flatMap((note) => paragraph(note, inner, screen)),
    ...row.children.flatMap((child) => propertyLines(child, inner, screen)),
  ];
}

export const propertyText = (row: PropertyDescription, screen: Screen): string =>
  `${propertyLines(row, '', screen).join('\n')}\n`;

/** What the console's browser says about a type, for a terminal. */
export function typeText(entry: ResourceEntry, rows: readonly PropertyDescription[], screen: Screen): string {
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
