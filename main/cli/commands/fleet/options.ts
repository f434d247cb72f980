import type { ScopeFilter } from '#shared/fleet/grid';
import type { FleetOperation } from '#shared/fleet/report';
import { EXIT } from '../../exit-code';
import {
  choice,
  flag,
  number,
  parsed,
  repeated,
  required,
  text,
  usageFailure,
  type OptionSpec,
} from '../../parsing/options';
import { parameterOptions } from '../config/options';

function parseScope(given: string): [type: string, value: string] {
  const [, type, value] = /^([^=]+)=(.+)$/.exec(given) ?? [];
  if (type && value) return [type, value];
  throw usageFailure(`'--scope' takes TYPE=VALUE, not '${given}'.`, "For example: '--scope Canary=early-access'.");
}

const scopePairs = repeated(
  parsed('--scope <type=value>', 'Only nodes with this scope value. May be repeated.', parseScope),
);

const scopes: OptionSpec<ScopeFilter> = {
  ...scopePairs,
  read(texts) {
    const filter = new Map(scopePairs.read(texts));
    if (filter.size === texts.length) return filter;
    throw usageFailure("'--scope' names one scope type twice, and a node has only one value for each.");
  },
};

const count = (flags: string, description: string) => number(flags, description, { minimum: 1, whole: true });

export const fleetOptions = {
  file: required(text('-f, --file <path>', 'The document.', { completes: 'file' })),
  inventory: text('-i, --inventory <inventory>', "Ansible's inventory. Its hosts are the nodes.", {
    completes: 'file',
  }),
  limit: text('--limit <pattern>', "Only hosts that match this pattern of Ansible's."),
  scopes,
  serial: count('--serial <count>', 'Take this many nodes at a time. An apply stops after a batch with a failure.'),
  forks: count('--forks <count>', 'How many nodes Ansible works on at once.'),
  become: flag('--become', "Run with Ansible's privilege escalation, which by default is sudo."),
  nodeRuntime: text('--node-runtime <path>', 'A Node.js binary to copy to the nodes and run with.', {
    completes: 'file',
  }),
  parametersFile: parameterOptions.parametersFile,
};

export const failOnDrift = flag('--fail-on-drift', `Exit with ${EXIT.drift} if any node is not in its desired state.`);
export const keepGoing = flag(
  '--keep-going',
  "After a failure, go on with the node's instances that do not depend on it.",
);

const operationWord = choice('--operation <operation>', 'What to do on each node. By default, test.', [
  'test',
  'preview',
  'apply',
]);

export const operation: OptionSpec<FleetOperation> = {
  ...operationWord,
  read(texts) {
    const word = operationWord.read(texts) ?? 'test';
    return word === 'apply' ? 'set' : word;
  },
};
