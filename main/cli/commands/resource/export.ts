import { startStopwatch } from '#platform/clock';
import { exportDocument, exportedInstances } from '../../../engine/resource/exported';
import { refuseGroup } from '../../../engine/run/call-resource';
import { outputFormat, printValue } from '../../output/print';
import { defineCommand } from '../../parsing/command';
import { prepareCall } from './call';
import { callOptions } from './options';

export const command = defineCommand({
  details: 'The input, if there is any, is a filter.',
  examples: { 'Save the installed packages': 'resource export -r DSC.PackageManagement/Apt -o yaml > apt.dsc.yaml' },
  options: { ...callOptions, format: outputFormat() },
  async run(options, session) {
    const { context, stdout } = session;
    const { resource, input } = await prepareCall(options, session);
    refuseGroup(resource.entry, 'export');
    const elapsed = startStopwatch();
    const states = await resource.export({ input }, context);
    const instances = exportedInstances(resource.entry, states, elapsed(), context);
    await printValue(stdout, exportDocument(instances), options.format);
  },
});
