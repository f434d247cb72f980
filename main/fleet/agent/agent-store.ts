import { hkdfSync, randomBytes } from 'node:crypto';
import { readdir, rm, unlink } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { digestOf } from '#platform/digest';
import { fileFailure } from '#platform/file-failure';
import { storageFolders } from '#platform/folders';
import { StoredFile } from '#platform/stored-file';
import { nodeReportModel, type NodeReport } from '#shared/fleet/report';
import { messageOf } from '#shared/problem/failure';
import { unlessMissing } from '#shared/problem/file-error';
import { looseModel } from '#shared/value/model';
import type { Context } from '../../engine/context';
import { decrypt, encrypt } from '../push/cipher';
import type { Connection } from './client';
import { assignmentModel, type Assignment } from './protocol';

/** Ten days of checks at the usual interval. */
const MAX_UNSENT = 1000;

const LAST_GOOD = { version: 1, model: looseModel({ encrypted: z.string() }) };
const UNSENT = { version: 1, model: looseModel({ report: nodeReportModel }) };

/** What an agent stores for when its server is unreachable: the last good configuration, and unsent reports. */
export class AgentStore {
  readonly #lastGood: StoredFile<{ encrypted: string }>;
  readonly #outbox: string;
  /** Parameters may be secure, so the configuration is encrypted with a key that is derived from the token. */
  readonly #key: string;

  constructor(
    { server, token }: Connection,
    node: string,
    private readonly context: Pick<Context, 'env' | 'log'>,
  ) {
    const folder = join(storageFolders(context.env).state, 'agent', digestOf(`${server.href} ${node}`));
    this.#lastGood = new StoredFile(join(folder, 'configuration.json'), LAST_GOOD);
    this.#outbox = join(folder, 'unsent');
    this.#key = Buffer.from(hkdfSync('sha256', token, '', 'dsc-console agent configuration', 32)).toString('base64');
  }

  saveAssignment(assignment: Assignment): Promise<void> {
    return this.#lastGood.write({ encrypted: encrypt(assignment, this.#key) });
  }

  /** Call this when the server withdraws the configuration, so that a later outage does not bring it back. */
  async removeAssignment(): Promise<void> {
    const { path } = this.#lastGood;
    await unlessMissing(unlink(path)).catch((error: unknown) => {
      throw fileFailure('remove', path, error);
    });
  }

  async loadAssignment(): Promise<Assignment | undefined> {
    const stored = await this.#lastGood.read().catch((error: unknown) => this.context.log('warn', messageOf(error)));
    if (!stored) return undefined;
    const assignment = assignmentModel.safeParse(decrypt(stored.encrypted, this.#key)).data;
    if (!assignment) this.context.log('warn', `${this.#lastGood.path} is damaged, or was kept with another token.`);
    return assignment;
  }

  async enqueue(report: NodeReport): Promise<void> {
    const name = `${report.endedAt.replace(/\D/g, '')}-${randomBytes(4).toString('hex')}.json`;
    await new StoredFile(join(this.#outbox, name), UNSENT).write({ report });
    for (const path of (await this.#listUnsent()).slice(0, -MAX_UNSENT)) await rm(path, { force: true });
  }

  /** Sends the unsent reports, oldest first. If `send` fails, that report and all later ones stay in the queue. */
  async drain(send: (report: NodeReport) => Promise<void>): Promise<void> {
    for (const path of await this.#listUnsent()) {
      const report = await this.#readUnsent(path);
      if (!report) continue;
      await send(report);
      await rm(path, { force: true });
    }
  }

  /** An unreadable report is logged as a warning, and does not block the others. */
  async #readUnsent(path: string): Promise<NodeReport | undefined> {
    try {
      const { data, notice } = await new StoredFile(path, UNSENT).readOrSetAside();
      if (notice) this.context.log('warn', notice.message);
      return data?.report;
    } catch (error) {
      this.context.log('warn', messageOf(error));
      return undefined;
    }
  }

  async #listUnsent(): Promise<string[]> {
    const names = await unlessMissing(readdir(this.#outbox)).catch((error: unknown) => {
      throw fileFailure('read', this.#outbox, error);
    });
    return (names ?? [])
      .filter((name) => name.endsWith('.json'))
      .sort()
      .map((name) => join(this.#outbox, name));
  }
}
