import { once } from 'node:events';
import { unwatchFile, watchFile } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '#shared/problem/failure';
import { WORKSPACE_FILE } from '#shared/scopes/workspace';
import type { Context } from '../../engine/context';
import { TokenStore } from '../tokens/token-store';
import { readWorkspaceFile, type WorkspaceFile } from './workspace-file';

/** A file that is half written can be valid and lack nodes, so it must stay the same for this long to count. */
const SETTLE_MS = 250;
/** Polling, unlike the system's events, follows links, survives a replaced folder and works on network shares. */
const POLL_MS = 100;

/** Revokes the tokens of the nodes that have left a workspace file, so that putting a name back revives none. */
export class TokenRevoker {
  readonly tokens: TokenStore;
  #checkedText: string | undefined;
  #checking: Promise<void> | undefined;

  constructor(
    private readonly path: string,
    private readonly context: Pick<Context, 'env' | 'log'>,
  ) {
    this.tokens = new TokenStore(dirname(path), context);
  }

  /** Returns the workspace once only its nodes have tokens. A missing or invalid file fails, and revokes nothing. */
  async readAndRevoke(): Promise<WorkspaceFile> {
    for (;;) {
      const workspace = await readWorkspaceFile(this.path);
      if (workspace.source.text === this.#checkedText) return workspace;
      await (this.#checking ??= this.#check(workspace).finally(() => (this.#checking = undefined)));
    }
  }

  /** For a caller that does not need the workspace, and leaves its faults for others to report. */
  readonly revokeDeparted = async (): Promise<void> => {
    await this.readAndRevoke().catch(() => undefined);
  };

  /** Revokes now and after each change of the file, until the signal aborts. */
  async watch(signal: AbortSignal): Promise<void> {
    const onChange = (): void => void this.revokeDeparted();
    watchFile(this.path, { interval: POLL_MS, persistent: false }, onChange);
    await this.revokeDeparted();
    if (!signal.aborted) await once(signal, 'abort');
    unwatchFile(this.path, onChange);
  }

  async #check({ nodes, source: { text } }: WorkspaceFile): Promise<void> {
    const warn = (error: unknown): undefined => {
      this.context.log('warn', messageOf(error));
    };
    const departed = (await this.tokens.list().catch(warn))?.filter(({ node }) => !nodes.has(node)) ?? [];
    if (departed.length > 0) {
      await sleep(SETTLE_MS);
      // Reading again also spares a node that was added, and given a token, since the first read.
      if ((await readWorkspaceFile(this.path)).source.text !== text) return;
    }
    for (const { id, node } of departed) {
      const notice = `The token ${id} is revoked for good, as there is no node '${node}' in ${WORKSPACE_FILE}.`;
      await this.tokens.remove(id).then(() => this.context.log('warn', notice), warn);
    }
    this.#checkedText = text;
  }
}
