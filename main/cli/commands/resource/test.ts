import { perform } from '../../../engine/run/call-resource';
import { outputFormat, printValue } from '../../output/print';
import { defineCommand } from '../../parsing/command';
import { prepareCall } from './call';
import { callOptions } from './options';

export const command = defineCommand({
  details: "It changes nothing. The exit code is 0 either way: read 'inDesiredState' in the result.",
  examples: { "Check a file's mode": `resource test -r DscConsole/File -i '{path: /etc/motd, mode: "0644"}'` },
  options: { ...callOptions, format: outputFormat() },
  async run(options, session) {
    const call = await prepareCall(options, session, { needsInput: true });
    await printValue(session.stdout, await perform('test', call, session.context), options.format);
  },
});
