import { dirname } from 'node:path';
import { toMap } from '#shared/value/plain';
import { TokenStore, type TokenEntry } from '../../../server/tokens';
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
    const tokens = new TokenStore(dirname(await workspaceFileAt(workspace, session)), session.host.env);
    await printList(session.stdout, await tokens.list(), LISTING, format);
  },
});
