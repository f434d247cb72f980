import { SCHEMA_FORMS, schemaInForm } from '#shared/models/forms';
import { publishedSchema, SCHEMA_NAMES } from '#shared/models/published';
import { outputFormat, printValue } from '../../output/print';
import { defineCommand, subcommand } from '../../parsing/command';
import { choice, required } from '../../parsing/options';
import { schemaSet, withResourcesOption } from './options';

export const command = defineCommand({
  details: "For the properties of a resource type, use 'resource schema'.",
  examples: {
    'Save the schema of documents for an editor':
      'schema -t configuration --form vscode --with-resources > document.json',
  },
  options: {
    name: required(choice('-t, --type <name>', 'The model.', SCHEMA_NAMES)),
    form: choice(
      '--form <form>',
      'How it refers to other schemas. By default they are written out in place.',
      SCHEMA_FORMS,
    ),
    withResources: withResourcesOption,
    format: outputFormat(),
  },
  commands: {
    export: subcommand('Write every schema to a folder.', () => import('./export')),
    bicep: subcommand("Write Bicep's type definitions for the installed types.", () => import('./bicep')),
  },
  async run({ name, form, withResources, format }, { stdout, context }) {
    const schema =
      form === undefined && !withResources
        ? publishedSchema(name)
        : schemaInForm(name, form ?? 'vscode', await schemaSet(withResources, context));
    await printValue(stdout, schema, format);
  },
});
