import { convert } from '#shared/language/convert/convert';
import { inputOptions } from '../../input';
import { printable } from '../../output/style';
import { defineCommand } from '../../parsing/command';
import { choice } from '../../parsing/options';
import { readNamedDocument } from './read-configuration';

const FORMAT = 'What to write: by default the other format, but a WinGet 0.2 file keeps its own.';

export const command = defineCommand({
  details:
    'It prints the result and changes no file. A WinGet 0.2 file becomes a DSC v3 document. ' +
    'YAML keeps the comments; warnings say what was lost, and what is left to do.',
  examples: {
    'Write a YAML document as JSON': 'config convert -f web.dsc.yaml -o json > web.dsc.json',
    'Bring a WinGet 0.2 file to DSC v3': 'config convert -f old.winget > new.winget',
  },
  options: {
    ...inputOptions('document'),
    format: choice('-o, --output-format <format>', FORMAT, ['yaml', 'json', 'pretty-json']),
  },
  async run({ format, ...input }, session) {
    const { stdout, trace } = session;
    const { document } = await readNamedDocument(input, session);
    const { text, notes } = convert(document, format === 'pretty-json' ? 'json' : format);
    for (const note of notes) trace.log('warn', note);
    await stdout.write(stdout.isTerminal ? printable(text) : text);
  },
});
