import { dirname } from 'node:path';
import { TokenStore } from '../../../server/tokens';
import { listFormat, printList } from '../../output/list';
import { defineCommand } from '../../parsing/command';
import { required, text } from '../../parsing/options';
import { workspaceFileAt, workspaceOption } from '../workspace-option';
import { LISTING } from './list';

export const command = defineCommand({
  details: 'It prints what it has revoked.',
  examples: { 'Revoke every token of a node': 'token revoke web01' },
  options: {
    target: required(text('<id>', "A token's id, or a node's name for all of its tokens.")),
    workspace: workspaceOption,
    format: listFormat,
  },
  async run({ target, workspace, format }, session) {
    const tokens = new TokenStore(dirname(await workspaceFileAt(workspace, session)), session.host.env);
    await printList(session.stdout, await tokens.revoke(target), LISTING, format);
  },
});
