import { dirname } from 'node:path';
import { tagsOf } from '#shared/scopes/workspace';
import { toValue } from '#shared/value/plain';
import { TokenStore } from '../../../server/tokens';
import { readWorkspaceFile } from '../../../workspace/scopes/workspace-file';
import { outputFormat, printValue } from '../../output/print';
import { defineCommand } from '../../parsing/command';
import { required, text } from '../../parsing/options';
import { workspaceFileAt, workspaceOption } from '../workspace-option';

export const command = defineCommand({
  details: 'Only its hash is stored, so it is shown this once. Run it as the user who runs the server.',
  examples: { 'Write a token file for an agent': 'token create --node web01 -o text > web01.token' },
  options: {
    node: required(text('--node <name>', 'A node of dsc-console.yaml.')),
    workspace: workspaceOption,
    format: outputFormat(['text']),
  },
  async run({ node, workspace, format }, session) {
    const file = await workspaceFileAt(workspace, session);
    tagsOf(await readWorkspaceFile(file), node);
    const created = await new TokenStore(dirname(file), session.host.env).create(node);
    await (format === 'text'
      ? session.stdout.write(`${created.token}\n`)
      : printValue(session.stdout, toValue(created), format));
  },
});
