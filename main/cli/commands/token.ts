import { tagsOf } from '#shared/scopes/workspace';
import { toMap, toValue } from '#shared/value/plain';
import { TokenRevoker } from '../../workspace/scopes/token-revoker';
import type { TokenEntry } from '../../workspace/tokens/token-store';
import { listFormat, printList, type Listing } from '../output/list';
import { outputFormat, printValue } from '../output/print';
import { defineCommand, subcommand, type Command } from '../parsing/command';
import { text, usageFailure } from '../parsing/options';
import { requireWorkspaceFile, workspaceOption } from './workspace-option';

/** A name may be given as an argument or with `--node`, but in one way only. */
function requireOneName(what: string, ...given: readonly (string | undefined)[]): string {
  const [name, other] = given.filter((each) => each !== undefined);
  if (name === undefined || other !== undefined) {
    throw usageFailure(`Give ${what} once, as an argument or with '--node'.`);
  }
  return name;
}

const createCommand = defineCommand({
  details: 'Only its hash is stored, so it is shown this once. Run it as the user who runs the server.',
  examples: { 'Write a token file for an agent': 'token create --node web01 -o text > web01.token' },
  options: {
    name: text('[node]', 'A node of dsc-console.yaml.'),
    node: text('--node <name>', 'The same, as an option.'),
    workspace: workspaceOption,
    format: outputFormat(['text']),
  },
  async run({ workspace, format, ...given }, session) {
    const node = requireOneName("the node's name", given.name, given.node);
    const revoker = new TokenRevoker(await requireWorkspaceFile(workspace, session), session.context);
    tagsOf(await revoker.readAndRevoke(), node);
    const created = await revoker.tokens.create(node);
    await (format === 'text'
      ? session.stdout.write(`${created.token}\n`)
      : printValue(session.stdout, toValue(created), format));
  },
});

const LISTING: Listing<TokenEntry> = {
  dataOf: toMap,
  columns: { Id: ({ id }) => id, Node: ({ node }) => node, Created: ({ createdAt }) => createdAt },
};

const listCommand = defineCommand({
  details: 'It first revokes the tokens of any node that dsc-console.yaml no longer has.',
  options: { workspace: workspaceOption, format: listFormat },
  async run({ workspace, format }, session) {
    const revoker = new TokenRevoker(await requireWorkspaceFile(workspace, session), session.context);
    await revoker.revokeDeparted();
    await printList(session.stdout, await revoker.tokens.list(), LISTING, format);
  },
});

const revokeCommand = defineCommand({
  details: 'It prints what it has revoked.',
  examples: { 'Revoke every token of a node': 'token revoke web01' },
  options: {
    id: text('[id]', "A token's id, or a node's name for all of its tokens."),
    node: text('--node <name>', "The node's name, as an option."),
    workspace: workspaceOption,
    format: listFormat,
  },
  async run({ id, node, workspace, format }, session) {
    const target = requireOneName("a token's id or a node's name", id, node);
    const revoker = new TokenRevoker(await requireWorkspaceFile(workspace, session), session.context);
    await printList(
      session.stdout,
      await revoker.tokens.revoke(target).finally(revoker.revokeDeparted),
      LISTING,
      format,
    );
  },
});

export const command: Command = {
  details: "A node's token lets its agent read that node's configuration and post its reports, and nothing else.",
  commands: {
    create: subcommand('Make a token for a node.', createCommand),
    list: subcommand('List the tokens.', listCommand),
    revoke: subcommand('Make a token useless, at once.', revokeCommand),
  },
};
