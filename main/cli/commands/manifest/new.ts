import { join, resolve } from 'node:path';
import { LANGUAGES, scaffoldOf, writeScaffold } from '../../../engine/authoring/scaffold';
import { printable } from '../../output/style';
import { defineCommand, PROGRAM_NAME } from '../../parsing/command';
import { choice, parsed, required, text } from '../../parsing/options';
import { typeName } from '../resource/options';

export const command = defineCommand({
  details: 'The resource keeps named values in files, and has get, set, what-if and export. No file is overwritten.',
  examples: {
    'Start a resource in Python': 'manifest new --type Contoso/Greeting --language python --directory greeting',
  },
  options: {
    type: required(parsed('-t, --type <type>', 'The name of the new type, such as Contoso.Web/Site.', typeName)),
    language: required(choice('--language <language>', 'What to write it in.', LANGUAGES)),
    directory: text('-d, --directory <path>', 'Where to write it: by default, here.', { completes: 'folder' }),
  },
  async run({ type, language, directory = '.' }, { context, stdout }) {
    const folder = resolve(context.cwd, directory);
    const scaffold = scaffoldOf(type, language);
    await writeScaffold(scaffold, folder);
    const lines = [
      ...Object.keys(scaffold.files).map((name) => `Wrote ${join(directory, name)}`),
      '',
      ...(scaffold.build === undefined ? [] : [`Build it with '${scaffold.build}' in that folder.`]),
      `Put ${folder} on PATH or in DSC_RESOURCE_PATH, and try it:`,
      `  ${PROGRAM_NAME} resource check -r ${type} -i "{name: greeting, value: hello}" --allow-changes`,
    ];
    await stdout.write(printable(`${lines.join('\n')}\n`));
  },
});
