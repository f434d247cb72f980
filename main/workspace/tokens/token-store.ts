import { randomBytes, timingSafeEqual } from 'node:crypto';
import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { failure } from '#shared/problem/failure';
import { unlessMissing } from '#shared/problem/file-error';
import { looseModel } from '#shared/value/model';
import type { Environment } from '../engine/context';
import { sha256Of } from '../workspace/storage/digest';
import { workspaceStateFolder } from '../workspace/storage/workspace-state';
import { StoredFile } from '../workspace/storage/stored-file';

export const TOKEN_VARIABLE = 'DSC_CONSOLE_TOKEN';

const NODE_TOKEN = /^dscn_([0-9a-f]{12})_[\w-]+$/;
const TOKEN_FILE = /^([0-9a-f]{12})\.json$/;

const FORMAT = { version: 1, model: looseModel({ node: z.string(), createdAt: z.string(), sha256: z.string() }) };

export interface TokenEntry {
  readonly id: string;
  readonly node: string;
  readonly createdAt: string;
}

export const randomSecret = (): string => randomBytes(32).toString('base64url');

/** A token is 256 random bits, so a slow hash would add nothing. */
export const hashOf = (token: string): string => sha256Of(token);

export const hasHash = (token: string, sha256: string): boolean =>
  sha256.length === 64 && timingSafeEqual(Buffer.from(hashOf(token)), Buffer.from(sha256));

/** The node tokens of one workspace, kept outside it. Each is a file of its own, so a revocation counts at once. */
export class TokenStore {
  private readonly folder: string;

  constructor(workspace: string, env: Environment) {
    this.folder = workspaceStateFolder('tokens', workspace, env);
  }

  /** The only time that the token itself is known. */
  async create(node: string): Promise<TokenEntry & { readonly token: string }> {
    const id = randomBytes(6).toString('hex');
    const token = `dscn_${id}_${randomSecret()}`;
    const createdAt = new Date().toISOString();
    await this.fileOf(id).write({ node, createdAt, sha256: hashOf(token) });
    return { id, node, createdAt, token };
  }

  /** The oldest comes first. */
  async list(): Promise<TokenEntry[]> {
    const entries: TokenEntry[] = [];
    for (const name of (await unlessMissing(readdir(this.folder))) ?? []) {
      const id = TOKEN_FILE.exec(name)?.[1];
      const stored = id && (await this.fileOf(id).read());
      if (stored) entries.push({ id, node: stored.node, createdAt: stored.createdAt });
    }
    return entries.sort((a, b) => a.createdAt.localeCompare(b.createdAt));
  }

  /** Takes the id of one token, or the name of a node for all of its tokens. */
  async revoke(idOrNode: string): Promise<TokenEntry[]> {
    const revoked = await this.remove(({ id, node }) => id === idOrNode || node === idOrNode);
    if (revoked.length > 0) return revoked;
    throw failure('invalid', `No token has the id or the node '${idOrNode}'.`, { hint: "'token list' shows them." });
  }

  /** For a node that has left the fleet: its tokens must not open a later node of the same name. */
  async forget(name: string): Promise<void> {
    await this.remove(({ node }) => node === name);
  }

  /** The node whose token this is, if it is one. */
  async nodeOf(token: string): Promise<string | undefined> {
    const id = NODE_TOKEN.exec(token)?.[1];
    const stored = id && (await this.fileOf(id).read());
    return stored && hasHash(token, stored.sha256) ? stored.node : undefined;
  }

  private async remove(isChosen: (entry: TokenEntry) => boolean): Promise<TokenEntry[]> {
    const chosen = (await this.list()).filter(isChosen);
    for (const { id } of chosen) await rm(this.fileOf(id).path, { force: true });
    return chosen;
  }

  private fileOf(id: string): StoredFile<z.output<typeof FORMAT.model>> {
    return new StoredFile(join(this.folder, `${id}.json`), FORMAT);
  }
}
