import { randomBytes } from 'node:crypto';
import { readdir, rm } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import pLimit from 'p-limit';
import writeFileAtomic from 'write-file-atomic';
import { digestOf } from '#platform/digest';
import { fileFailure } from '#platform/file-failure';
import { makeFolder } from '#platform/make-folder';
import { emptyGrid, GridBuilder, isInScope, type Grid, type ScopeFilter } from '#shared/fleet/grid';
import type { NodeReport } from '#shared/fleet/report';
import type { ReportEntry } from '#shared/fleet/summary';
import { failure, messageOf } from '#shared/problem/failure';
import { unlessMissing } from '#shared/problem/file-error';
import { History } from '../../apply/history/history';
import type { Context } from '../../engine/context';
import { pathFrom } from '../../workspace/files/containment';
import { findWorkspaceRoot } from '../../workspace/scopes/workspace-file';
import { workspaceStateFolder } from '../../workspace/workspace-state';
import {
  formatReportFile,
  readEntry,
  readOutline,
  readReport,
  reportOutlineOf,
  type ReportOutline,
} from './report-file';

// An id is the time, the operation, the node, the document and a random part. So the file names alone show which report
// is a document's latest, and which are too old to keep.
const REPORT_ID = /^\d{17}-(test|preview|set)-([0-9a-f]{16})-([0-9a-f]{16})-[0-9a-f]{8}$/;

interface IdParts {
  readonly isApply: boolean;
  readonly node: string;
  readonly document: string;
}

function partsOf(id: string): IdParts | undefined {
  const [, operation, node, document] = REPORT_ID.exec(id) ?? [];
  return node && document ? { isApply: operation === 'set', node, document } : undefined;
}

function newReportId({ node, document, operation, endedAt }: NodeReport): string {
  // Cap the time at now, or a report from a node with a fast clock would stay the latest.
  const time = new Date(Math.max(0, Math.min(Date.parse(endedAt), Date.now())));
  const stamp = time.toISOString().replace(/\D/g, '');
  return [stamp, operation, digestOf(node), digestOf(document), randomBytes(4).toString('hex')].join('-');
}

const EXTENSION = '.jsonl';
const MAX_CONCURRENT_READS = 16;
const PAGE_SIZE = 100;
/**
 * The history's retention limit applies to each node and document, but is capped here because fleets have many nodes.
 */
const MAX_REPORTS = 100;

export interface ReportQuery {
  readonly node?: string;
  readonly document?: string;
  readonly scopes?: ScopeFilter;
  /** By default 100. */
  readonly limit?: number;
  /** The `next` of the page before. Reports that arrive meanwhile do not shift the pages. */
  readonly after?: string;
}

export interface ReportPage {
  /** The newest comes first. */
  readonly entries: readonly ReportEntry[];
  /** Absent on the last page. */
  readonly next?: string;
}

const newestFirst = (ids: string[]): string[] => ids.sort().reverse();

/**
 * The reports of one workspace's nodes. Each is written atomically to its own file and there is no index, so any number
 * of processes can write at once. An unreadable report is logged as a warning and skipped.
 */
export class ReportStore {
  readonly path: string;
  readonly #limit = pLimit(MAX_CONCURRENT_READS);

  /** @param workspace The folder of `dsc-console.yaml`. Nothing is written there. */
  constructor(
    workspace: string,
    private readonly context: Pick<Context, 'env' | 'log'>,
  ) {
    this.path = workspaceStateFolder('reports', workspace, context.env);
  }

  async add(report: NodeReport): Promise<ReportOutline> {
    const outline = reportOutlineOf(newReportId(report), report);
    const { id } = outline.entry;
    try {
      await makeFolder(join(this.path, digestOf(report.node)), 0o700);
      await writeFileAtomic(this.#pathOf(id), formatReportFile(outline, report), { mode: 0o600, fsync: false });
    } catch (error) {
      throw fileFailure('save', this.#pathOf(id), error);
    }
    await this.#prune(report).catch((error: unknown) => {
      this.context.log('warn', `Old reports stay. ${fileFailure('write to', this.path, error).message}`);
    });
    return outline;
  }

  /** Returns `undefined` for an id that names no report. */
  async read(id: string): Promise<NodeReport | undefined> {
    if (!partsOf(id)) return undefined;
    return unlessMissing(readReport(this.#pathOf(id))).catch((error: unknown) => {
      throw fileFailure('read', this.#pathOf(id), error);
    });
  }

  async list({ node, document, scopes, limit = PAGE_SIZE, after }: ReportQuery = {}): Promise<ReportPage> {
    if (after !== undefined && !partsOf(after)) throw failure('argument', `'${after}' is not the id of a report.`);
    const byNode = await this.#listIdsByNode({ node, document });
    const ids = newestFirst(byNode.flat().filter((id) => after === undefined || id < after));
    const found: ReportEntry[] = [];
    for (let start = 0; start < ids.length && found.length <= limit; start += limit + 1) {
      const entries = await this.#readEach(ids.slice(start, start + limit + 1), readEntry);
      found.push(...entries.filter((entry) => !scopes || isInScope(entry.scopes, scopes)));
    }
    const entries = found.slice(0, limit);
    return { entries, next: found.length > limit ? entries.at(-1)?.id : undefined };
  }

  /** The documents that have reports, the one with the newest first. */
  async documents(): Promise<string[]> {
    const names = new Map<string | undefined, string>();
    for (const id of newestFirst((await this.#listIdsByNode({})).flat())) {
      const digest = partsOf(id)?.document;
      // Any report gives the name, so if one is damaged the next will do.
      const [entry] = names.has(digest) ? [] : await this.#readEach([id], readEntry);
      if (entry) names.set(digest, entry.document);
    }
    return [...names.values()];
  }

  /** Builds the grid from each node's latest report. The newest report sets the order of the columns. */
  async grid(document: string): Promise<Grid> {
    const builder = new GridBuilder(emptyGrid(document));
    const ids = newestFirst((await this.#listIdsByNode({ document })).flatMap((ofNode) => ofNode.slice(0, 1)));
    for (let start = 0; start < ids.length; start += PAGE_SIZE) {
      const outlines = await this.#readEach(ids.slice(start, start + PAGE_SIZE), readOutline);
      for (const { entry, cells } of outlines) builder.add(entry, cells);
    }
    return builder.finish();
  }

  /** Removes every report of a node, such as one that has left the fleet. */
  forget(node: string): Promise<void> {
    return rm(join(this.path, digestOf(node)), { recursive: true, force: true });
  }

  #pathOf(id: string): string {
    return join(this.path, partsOf(id)?.node ?? '', id + EXTENSION);
  }

  /** For each node, its ids with the newest first. */
  async #listIdsByNode({ node, document }: Pick<ReportQuery, 'node' | 'document'>): Promise<string[][]> {
    const folders = node === undefined ? await listNames(this.path) : [digestOf(node)];
    const wanted = document === undefined ? undefined : digestOf(document);
    const idsIn = async (folder: string): Promise<string[]> => {
      const names = await listNames(join(this.path, folder)).catch((error: unknown) => {
        this.context.log('warn', messageOf(error));
        return [];
      });
      const ids = names.filter((name) => name.endsWith(EXTENSION)).map((name) => name.slice(0, -EXTENSION.length));
      return newestFirst(ids.filter((id) => partsOf(id) && (!wanted || partsOf(id)?.document === wanted)));
    };
    return Promise.all(folders.filter((name) => !name.includes('.')).map((folder) => this.#limit(idsIn, folder)));
  }

  async #readEach<Item>(ids: readonly string[], read: (path: string) => Promise<Item>): Promise<Item[]> {
    const readOne = (path: string): Promise<Item | undefined> =>
      // Another process may have just pruned the file.
      unlessMissing(read(path)).catch((error: unknown) => {
        this.context.log('warn', fileFailure('read', path, error).message);
        return undefined;
      });
    const items = await Promise.all(ids.map((id) => this.#limit(readOne, this.#pathOf(id))));
    return items.filter((item) => item !== undefined);
  }

  async #prune({ node, document, operation }: NodeReport): Promise<void> {
    const [ids = []] = await this.#listIdsByNode({ node, document });
    // If the retention settings cannot be read, use the maximum, so that the fewest reports are removed.
    const { runs } = await new History(this.context.env).retention().catch(() => ({ runs: MAX_REPORTS }));
    const ofItsKind = ids.filter((id) => partsOf(id)?.isApply === (operation === 'set'));
    for (const id of ofItsKind.slice(Math.min(runs, MAX_REPORTS)))
      await rm(this.#pathOf(id), { recursive: true, force: true });
  }
}

async function listNames(folder: string): Promise<string[]> {
  const names = await unlessMissing(readdir(folder)).catch((error: unknown) => {
    throw fileFailure('read', folder, error);
  });
  return names ?? [];
}

/** The store that has a document's reports, and the document's name in it. */
export async function openReportsFor(
  file: string,
  context: Context,
): Promise<{ store: ReportStore; document: string }> {
  const path = resolve(context.cwd, file);
  const root = await findWorkspaceRoot(dirname(path));
  return { store: new ReportStore(root, context), document: pathFrom(root, path) };
}
