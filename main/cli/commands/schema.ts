import { publishedSchema, SCHEMA_NAMES } from '#shared/models/published';
import { outputFormat, printValue } from '../output/print';
import { defineCommand } from '../parsing/command';
import { choice, required } from '../parsing/options';

export const command = defineCommand({
  details: "For the properties of a resource type, use 'resource schema'.",
  examples: { 'Save the schema of documents for an editor': 'schema -t configuration -o pretty-json > document.json' },
  options: { name: required(choice('-t, --type <name>', 'The model.', SCHEMA_NAMES)), format: outputFormat() },
  run: ({ name, format }, { stdout }) => printValue(stdout, publishedSchema(name), format),
});
