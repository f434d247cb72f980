import { discoverOnDemand } from '../../../engine/catalog/discover';
import { readEngineBundle } from '../../../fleet/push/engine-bundle';
import { JobMaker } from '../../../fleet/push/job-maker';
import { standalonePlaybook } from '../../../fleet/push/standalone-playbook';
import { EXIT } from '../../exit-code';
import { STDIN } from '../../input';
import { defineCommand } from '../../parsing/command';
import { usageFailure } from '../../parsing/options';
import { failOnDrift, fleetOptions, keepGoing, operation } from './options';

const FOR_ANSIBLE = 'Accepted, so that one command line serves all. A playbook cannot hold it: give it to Ansible.';

export const command = defineCommand({
  details:
    'The playbook holds no parameter and no secret. It asks DSC Console for each job as it runs, so that must be ' +
    'installed where Ansible runs.',
  examples: {
    'Write a rolling apply': 'fleet playbook -f web.dsc.yaml --operation apply --serial 5 --become > dsc.yaml',
  },
  options: {
    ...fleetOptions,
    inventory: { ...fleetOptions.inventory, description: FOR_ANSIBLE },
    forks: { ...fleetOptions.forks, description: FOR_ANSIBLE },
    operation,
    keepGoing,
    failOnDrift: { ...failOnDrift, description: 'Fail each host that is not in its desired state.' },
  },
  async run(options, { context, stdout }) {
    if (options.parametersFile === STDIN) {
      throw usageFailure('A playbook reads its parameters when it runs, so they cannot come from stdin.');
    }
    // Report an invalid document now, and not later when the playbook runs.
    await JobMaker.open(options, await discoverOnDemand(context), context);
    const goodExitCodes = options.failOnDrift ? [EXIT.success] : [EXIT.success, EXIT.drift];
    const bundle = await readEngineBundle(options.nodeRuntime, context);
    await stdout.write(standalonePlaybook({ ...options, goodExitCodes }, bundle, context));
  },
});
