import { failure } from '#shared/problem/failure';
import { didYouMean } from '#shared/problem/suggest';
import { describeProperties, type PropertyDescription } from '#shared/schema/properties';
import { discover } from '../../../engine/catalog/discover';
import { propertyText, typeText } from '../../output/explanation';
import { defineCommand } from '../../parsing/command';
import { text } from '../../parsing/options';
import { findResource } from './call';
import { typeOptions } from './options';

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
    const resource = await findResource(options, await discover(context), context);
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
