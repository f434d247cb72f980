import { unlessWhatIf } from '../../../apply/writer-lock';
import { propertiesOf, refuseGroup } from '../../../engine/run/call-resource';
import { outputFormat, printValue } from '../../output/print';
import { defineCommand } from '../../parsing/command';
import { whatIfOption } from '../what-if';
import { prepareCall } from './call';
import { callOptions } from './options';

export const command = defineCommand({
  details: 'It changes this machine and prints nothing. With --what-if, a resource may say what it would remove.',
  examples: { 'Remove a file': "resource delete -r DscConsole/File -i 'path: /etc/motd'" },
  options: { ...callOptions, whatIf: whatIfOption, format: outputFormat() },
  async run(options, session) {
    const call = await prepareCall(options, session);
    refuseGroup(call.resource.entry, 'delete');
    const { whatIf } = options;
    const printed = await unlessWhatIf(whatIf, `deleting a ${call.resource.entry.type}`, session.context, (context) =>
      call.resource.delete({ input: propertiesOf(call), whatIf }, context),
    );
    if (printed !== undefined) await printValue(session.stdout, printed, options.format);
  },
});
