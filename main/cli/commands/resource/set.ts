import { unlessWhatIf } from '../../../apply/writer-lock';
import { perform } from '../../../engine/run/call-resource';
import { outputFormat, printValue } from '../../output/print';
import { defineCommand } from '../../parsing/command';
import { whatIfOption } from '../what-if';
import { prepareCall } from './call';
import { callOptions } from './options';

export const command = defineCommand({
  details: "It changes this machine. Unlike 'config set', it calls the resource even if the state matches already.",
  examples: {
    'See what would change': "resource set -r DscConsole/File -i '{path: /etc/motd, content: Welcome}' --what-if",
    'Take the desired state from a file': 'resource set -r DscConsole/File -f motd.yaml',
  },
  options: { ...callOptions, whatIf: whatIfOption, format: outputFormat() },
  async run(options, session) {
    const call = await prepareCall(options, session, { needsInput: true });
    const result = await unlessWhatIf(
      options.whatIf,
      `setting a ${call.resource.entry.type}`,
      session.context,
      (context) => perform(options.whatIf ? 'preview' : 'set', call, context),
    );
    await printValue(session.stdout, result, options.format);
  },
});
