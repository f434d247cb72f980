import { SCHEMA_FORMS, schemaInForm } from '#shared/models/forms';
import { SCHEMA_NAMES } from '#shared/models/published';
import { formatJson } from '#shared/value/json';
import { defineCommand } from '../../parsing/command';
import { choice } from '../../parsing/options';
import { schemaSet, withResourcesOption } from './options';
import { folderArgument, writeFiles } from './write-files';

export const command = defineCommand({
  details: 'Each form has a folder of its own, with a file for each schema, such as vscode/configuration.json.',
  examples: {
    'Give an editor completion for the installed types': 'schema export .schemas --form vscode --with-resources',
  },
  options: {
    folder: folderArgument,
    form: choice('--form <form>', 'Only this form.', SCHEMA_FORMS),
    withResources: withResourcesOption,
  },
  async run({ folder, form, withResources }, session) {
    const set = await schemaSet(withResources, session.context);
    const files = (form ? [form] : SCHEMA_FORMS).flatMap((each) =>
      // Only the canonical form leaves the schemas of the types outside that of documents.
      (each === 'canonical' ? [...set.keys()] : SCHEMA_NAMES).map((name): [string, string] => [
        `${each}/${name}.json`,
        `${formatJson(schemaInForm(name, each, set), '  ')}\n`,
      ]),
    );
    await writeFiles(folder, files, session);
  },
});
