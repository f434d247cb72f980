import { dirname } from 'node:path';
import { toMap } from '#shared/value/plain';
import { readWorkspaceFile } from '../../../workspace/scopes/workspace-file';
import { TokenStore, type TokenEntry } from '../../../workspace/tokens/token-store';
import { listFormat, printList, type Listing } from '../../output/list';
import { defineCommand } from '../../parsing/command';
import { workspaceFileAt, workspaceOption } from '../workspace-option';

export const LISTING: Listing<TokenEntry> = {
  dataOf: toMap,
  columns: { Id: ({ id }) => id, Node: ({ node }) => node, Created: ({ createdAt }) => createdAt },
};

export const command = defineCommand({
  options: { workspace: workspaceOption, format: listFormat },
  async run({ workspace, format }, session) {
    const file = await workspaceFileAt(workspace, session);
    const tokens = await new TokenStore(dirname(file), session.context).list();
    await printList(session.stdout, tokens, LISTING, format);
    // A faulty workspace file must not stand in the way of finding a token to revoke.
    const listed = await readWorkspaceFile(file).catch(() => undefined);
    for (const { id, node } of tokens.filter((token) => listed && !listed.nodes.has(token.node))) {
      session.context.log(
        'warn',
        `The token ${id} is refused, as there is no node '${node}'. Revoke it to end it for good.`,
      );
    }
  },
});
