import { dirname } from 'node:path';
import { TokenStore } from '../../../workspace/tokens/token-store';
import { listFormat, printList } from '../../output/list';
import { defineCommand } from '../../parsing/command';
import { text } from '../../parsing/options';
import { workspaceFileAt, workspaceOption } from '../workspace-option';
import { LISTING } from './list';
import { oneName } from './one-name';

export const command = defineCommand({
  details: 'It prints what it has revoked.',
  examples: { 'Revoke every token of a node': 'token revoke web01' },
  options: {
    id: text('[id]', "A token's id, or a node's name for all of its tokens."),
    node: text('--node <name>', "The node's name, as an option."),
    workspace: workspaceOption,
    format: listFormat,
  },
  async run({ id, node, workspace, format }, session) {
    const target = oneName("a token's id or a node's name", id, node);
    const tokens = new TokenStore(dirname(await workspaceFileAt(workspace, session)), session.context);
    await printList(session.stdout, await tokens.revoke(target), LISTING, format);
  },
});
