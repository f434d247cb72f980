import { isInScope } from '#shared/fleet/grid';
import { tryParseJson } from '#shared/value/json';
import { discoverOnDemand } from '../../../engine/catalog/discover';
import { nodeOf } from '../../../fleet/push/inventory';
import { formatJob } from '../../../fleet/push/job';
import { JobMaker } from '../../../fleet/push/job-maker';
import { defineCommand } from '../../parsing/command';
import { required, text } from '../../parsing/options';
import { readOverrides } from '../config/read-configuration';
import { fleetOptions, keepGoing, operation } from './options';

const { file, scopes, parametersFile } = fleetOptions;

export const command = defineCommand({
  details: "What it prints is as secret as the node's secrets. For a node outside the scopes it prints nothing.",
  options: {
    file,
    node: required(text('--node <name>', "The host's name in the inventory.")),
    variable: text('--dsc-scopes <json>', 'Its variable dsc_scopes.'),
    scopes,
    operation,
    keepGoing,
    parametersFile,
  },
  async run(options, session) {
    const { context, stdout } = session;
    const catalog = await discoverOnDemand(context);
    const overrides = await readOverrides({ ...options, parameters: undefined }, catalog, session);
    const jobs = await JobMaker.open({ ...options, overrides }, catalog, context);
    const node = nodeOf(options.node, tryParseJson(options.variable ?? '{}'), jobs.folder.workspace);
    if (!isInScope(node.scopes, options.scopes)) return;
    await stdout.write(`${formatJob(await jobs.payloadFor(node))}\n`);
  },
});
