import { randomBytes } from 'node:crypto';
import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { sha256Of } from '#platform/digest';
import { fileFailure } from '#platform/file-failure';
import { StoredFile } from '#platform/stored-file';
import { failure, messageOf } from '#shared/problem/failure';
import { unlessMissing } from '#shared/problem/file-error';
import { looseModel } from '#shared/value/model';
import type { Context } from '../../engine/context';
import { workspaceStateFolder } from '../workspace-state';
import { hasHash, randomSecret } from './token';

const NODE_TOKEN = /^dscn_([0-9a-f]{12})_[\w-]+$/;
const TOKEN_FILE = /^([0-9a-f]{12})\.json$/;

const FORMAT = {
  version: 1,
  model: looseModel({ node: z.string(), createdAt: z.string(), sha256: z.string().regex(/^[0-9a-f]{64}$/) }),
};

export interface TokenEntry {
  readonly id: string;
  readonly node: string;
  readonly createdAt: string;
}

/** The node tokens of one workspace, stored outside it. Each has its own file, so revocation is immediate. */
export class TokenStore {
  readonly #folder: string;
  /** Refused by this process even if their files could not be removed. */
  readonly #removed = new Set<string>();
  readonly #warnedOf = new Set<string>();

  constructor(
    workspace: string,
    private readonly context: Pick<Context, 'env' | 'log'>,
  ) {
    this.#folder = workspaceStateFolder('tokens', workspace, context.env);
  }

  /** Returns the token. It cannot be read again later, because only its hash is stored. */
  async create(node: string): Promise<TokenEntry & { readonly token: string }> {
    const id = randomBytes(6).toString('hex');
    const token = `dscn_${id}_${randomSecret()}`;
    const createdAt = new Date().toISOString();
    await this.#fileOf(id).write({ node, createdAt, sha256: sha256Of(token) });
    return { id, node, createdAt, token };
  }

  /** Oldest first. An unreadable file is skipped, with a warning the first time. */
  async list(): Promise<TokenEntry[]> {
    const names = await unlessMissing(readdir(this.#folder)).catch((error: unknown) => {
      throw fileFailure('read', this.#folder, error);
    });
    const entries: TokenEntry[] = [];
    for (const id of (names ?? []).flatMap((name) => TOKEN_FILE.exec(name)?.[1] ?? [])) {
      try {
        const stored = await this.#fileOf(id).read();
        if (stored) entries.push({ id, node: stored.node, createdAt: stored.createdAt });
      } catch (error) {
        if (!this.#warnedOf.has(id)) this.context.log('warn', `The token ${id} cannot be used. ${messageOf(error)}`);
        this.#warnedOf.add(id);
      }
    }
    return entries.sort((a, b) => a.createdAt.localeCompare(b.createdAt));
  }

  /** Takes the id of one token, or the name of a node for all of its tokens. */
  async revoke(idOrNode: string): Promise<TokenEntry[]> {
    const revoked = await this.#removeEach(({ id, node }) => id === idOrNode || node === idOrNode);
    if (revoked.length > 0) return revoked;
    throw failure('invalid', `No token has the id or the node '${idOrNode}'.`, { hint: "'token list' shows them." });
  }

  /** Revokes whatever tokens the nodes have. */
  async forget(nodes: readonly string[]): Promise<void> {
    if (nodes.length > 0) await this.#removeEach(({ node }) => nodes.includes(node));
  }

  /** The node that the token belongs to, if it is valid. Throws if the token's file cannot be read. */
  async findNode(token: string): Promise<string | undefined> {
    const id = NODE_TOKEN.exec(token)?.[1];
    const stored = id !== undefined && !this.#removed.has(id) && (await this.#fileOf(id).read());
    return stored && hasHash(token, stored.sha256) ? stored.node : undefined;
  }

  async remove(id: string): Promise<void> {
    const { path } = this.#fileOf(id);
    this.#removed.add(id);
    await rm(path, { force: true }).catch((error: unknown) => {
      throw fileFailure('remove', path, error, `The token ${id} may be accepted until that file is gone.`);
    });
  }

  async #removeEach(isChosen: (entry: TokenEntry) => boolean): Promise<TokenEntry[]> {
    const chosen = (await this.list()).filter(isChosen);
    for (const { id } of chosen) await this.remove(id);
    return chosen;
  }

  #fileOf(id: string): StoredFile<z.output<typeof FORMAT.model>> {
    return new StoredFile(join(this.#folder, `${id}.json`), FORMAT);
  }
}
