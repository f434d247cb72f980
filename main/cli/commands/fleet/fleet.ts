import { subcommand, type Command } from '../../parsing/command';

const loadPushCommand = (name: 'test' | 'preview' | 'apply') => async () => ({
  command: (await import('./push'))[name],
});

export const command: Command = {
  details:
    'Ansible reaches the nodes, with the inventory, keys and settings that you have. Each node gets the engine, ' +
    'the document, its files and its own parameters, and needs Python 3 and Node.js 20.',
  examples: {
    'See which nodes have drifted': 'fleet test -f web.dsc.yaml --inventory hosts.ini',
    'Apply to the canaries': 'fleet apply -f web.dsc.yaml --inventory hosts.ini --scope Canary=early-access --become',
  },
  commands: {
    test: subcommand('Compare each node with its desired state.', loadPushCommand('test')),
    preview: subcommand('See what applying would change on each node.', loadPushCommand('preview')),
    apply: subcommand('Bring each node to its desired state.', loadPushCommand('apply')),
    report: subcommand("Print each node's latest report, or save them as CSV or HTML.", () => import('./report')),
    playbook: subcommand('Print a playbook that does the same, for AWX or a pipeline.', () => import('./playbook')),
    'make-job': subcommand("Print a node's job, for a playbook.", () => import('./make-job'), { hidden: true }),
    'run-job': subcommand('Run the job on stdin, on a node.', () => import('./run-job'), { hidden: true }),
  },
};
