import { dirname } from 'node:path';
import { tagsOf } from '#shared/scopes/workspace';
import { toValue } from '#shared/value/plain';
import { readWorkspaceFile } from '../../../workspace/scopes/workspace-file';
import { TokenStore } from '../../../workspace/tokens/token-store';
import { outputFormat, printValue } from '../../output/print';
import { defineCommand } from '../../parsing/command';
import { text } from '../../parsing/options';
import { workspaceFileAt, workspaceOption } from '../workspace-option';
import { oneName } from './one-name';

export const command = defineCommand({
  details: 'Only its hash is stored, so it is shown this once. Run it as the user who runs the server.',
  examples: { 'Write a token file for an agent': 'token create --node web01 -o text > web01.token' },
  options: {
    name: text('[node]', 'A node of dsc-console.yaml.'),
    node: text('--node <name>', 'The same, as an option.'),
    workspace: workspaceOption,
    format: outputFormat(['text']),
  },
  async run({ workspace, format, ...given }, session) {
    const node = oneName("the node's name", given.name, given.node);
    const file = await workspaceFileAt(workspace, session);
    tagsOf(await readWorkspaceFile(file), node);
    const created = await new TokenStore(dirname(file), session.context).create(node);
    await (format === 'text'
      ? session.stdout.write(`${created.token}\n`)
      : printValue(session.stdout, toValue(created), format));
  },
});
