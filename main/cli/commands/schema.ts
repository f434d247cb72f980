import { writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { fileFailure } from '#platform/file-failure';
import { makeFolder } from '#platform/make-folder';
import { highestOfEachType } from '#shared/manifest/listing';
import { canonicalSchemas, type SchemaSet } from '#shared/models/canonical';
import { SCHEMA_FORMS, schemaInForm } from '#shared/models/forms';
import { publishedSchema, SCHEMA_NAMES } from '#shared/models/published';
import { withResources } from '#shared/models/with-resources';
import { formatJson } from '#shared/value/json';
import { bicepTypeFiles } from '../../engine/authoring/bicep-types';
import { discover } from '../../engine/catalog/discover';
import type { Context } from '../../engine/context';
import { installedTypes } from '../../engine/resource/installed-types';
import { outputFormat, printValue } from '../output/print';
import { printableLine } from '../output/style';
import { defineCommand, subcommand } from '../parsing/command';
import { choice, flag, required, text } from '../parsing/options';
import type { Session } from '../session';

const withResourcesOption = flag(
  '--with-resources',
  'Teach the schema of documents the properties of the installed types.',
);

async function loadSchemaSet(addsResources: boolean, context: Context): Promise<SchemaSet> {
  if (!addsResources) return canonicalSchemas();
  const types = await installedTypes(await discover(context), context);
  const highest = new Set(highestOfEachType(types.map(({ entry }) => entry)));
  return withResources(
    canonicalSchemas(),
    types.filter(({ entry }) => highest.has(entry)),
  );
}

const folderArgument = required(text('<folder>', 'Where to write. It is made if need be.', { completes: 'folder' }));

/** Replaces files of the same names, and leaves the rest of the folder alone. */
async function writeFiles(
  folder: string,
  files: readonly [string, string][],
  { cliProcess, stdout }: Session,
): Promise<void> {
  for (const [name, content] of files) {
    const path = resolve(cliProcess.cwd, folder, name);
    try {
      await makeFolder(dirname(path));
      await writeFile(path, content);
    } catch (error) {
      throw fileFailure('save', path, error);
    }
  }
  await stdout.write(`Wrote ${files.length} files to ${printableLine(folder)}\n`);
}

const exportCommand = defineCommand({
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
    const set = await loadSchemaSet(withResources, session.context);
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

const bicepCommand = defineCommand({
  details: "It writes index.json and types.json, from which 'bicep publish-extension' makes an extension.",
  examples: { 'Give Bicep authors completion': 'schema bicep bicep-types' },
  options: { folder: folderArgument },
  async run({ folder }, session) {
    const { context } = session;
    const types = await installedTypes(await discover(context), context);
    await writeFiles(folder, Object.entries(bicepTypeFiles(types)), session);
  },
});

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
    export: subcommand('Write every schema to a folder.', exportCommand),
    bicep: subcommand("Write Bicep's type definitions for the installed types.", bicepCommand),
  },
  async run({ name, form, withResources, format }, { stdout, context }) {
    const schema =
      form === undefined && !withResources
        ? publishedSchema(name)
        : schemaInForm(name, form ?? 'vscode', await loadSchemaSet(withResources, context));
    await printValue(stdout, schema, format);
  },
});
