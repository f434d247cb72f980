import { readFile, stat } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { fileFailure } from '#platform/file-failure';
import type { Document } from '#shared/document/document';
import { writtenAt } from '#shared/document/origin';
import { valuesOf, type SuppliedParameters } from '#shared/document/parameter-source';
import { readDocument } from '#shared/document/read';
import { writtenSecrets } from '#shared/document/written-secrets';
import type { Machine } from '#shared/expression/scope';
import type { FleetOperation } from '#shared/fleet/report';
import { LIMITS } from '#shared/limits';
import { isError, warningsTo } from '#shared/problem/diagnostic';
import { failure, Failure } from '#shared/problem/failure';
import { unlessMissing } from '#shared/problem/file-error';
import type { Layer } from '#shared/scopes/merge';
import { parseStrictly } from '#shared/text/parse';
import type { Secret } from '#shared/value/secret';
import { markSecret } from '#shared/value/value';
import { hmacOf, newHashKey, serializeFact } from '../../apply/fingerprint';
import type { Catalog } from '../../engine/catalog/catalog';
import type { Context } from '../../engine/context';
import { readSource } from '../../engine/input/read-source';
import { machineOf } from '../../engine/machine';
import { pathFrom, resolvesWithin } from '../../workspace/files/containment';
import { resolveNode } from '../../workspace/scopes/resolve-node';
import { ScopedFolder } from '../../workspace/scopes/scoped-folder';
import { findWorkspaceRoot } from '../../workspace/scopes/workspace-file';
import type { FleetNode } from './inventory';
import { JOB_VERSION, secretKey, type JobFiles, type JobWithFiles } from './job';
import { NeedsFinder } from './needs';

export interface JobRequest {
  readonly file: string;
  readonly operation: FleetOperation;
  /** For an apply. A test or a preview always goes on, so that every cell is known. */
  readonly keepGoing?: boolean;
  readonly overrides?: readonly Layer[];
  /** Look no secret up here: each node asks its own vaults. */
  readonly leavesSecretsToNodes?: boolean;
}

/** Nodes with the same files share one array of them. */
export interface JobPayload extends JobWithFiles {
  /** The same for a preview and an apply that send the node the same. */
  readonly hash: string;
}

/** A hash covers secrets. Without this key, which is never stored, it confirms no guess. */
const HASH_KEY = newHashKey();
const hashOf = (data: unknown): string => hmacOf(HASH_KEY, serializeFact(data));

/** A node hashes its plan with a key of its own, so that it learns nothing about the hashes of another. */
export const planKeyFor = (node: string): string => hashOf(['plan', node]);

function once<Result>(cache: Map<string, Result>, key: string, make: () => Result): Result {
  const result = cache.get(key) ?? make();
  cache.set(key, result);
  return result;
}

const onlyTheNodeKnows = (): never => {
  throw failure('failed', 'Only the node can tell.');
};

/** Makes each node's job from one reading of the document, its layers, its files and its secrets. */
export class JobMaker {
  readonly #payloads = new Map<string, Promise<JobPayload>>();
  readonly #fileSets = new Map<string, Promise<{ files: JobFiles; hash: string }>>();
  readonly #secrets = new Map<string, Promise<Secret>>();

  private constructor(
    private readonly request: JobRequest,
    readonly folder: ScopedFolder,
    /** The workspace's folder. */
    readonly root: string,
    private readonly document: Document,
    private readonly catalog: Catalog,
    private readonly context: Context,
  ) {}

  /** Fails if the document is faulty, before any node is contacted. */
  static async open(request: JobRequest, catalog: Catalog, context: Context): Promise<JobMaker> {
    const parsed = parseStrictly(await readSource(request.file, catalog, context));
    const { document, diagnostics } = readDocument({ parsed, path: [] });
    // So that no fault quotes a line that holds one.
    for (const origin of writtenSecrets(document, () => undefined))
      context.secrets.remember(markSecret(writtenAt(origin) ?? null));
    if (diagnostics.some(isError)) throw new Failure('invalid', diagnostics.filter(isError));
    const folder = await ScopedFolder.open(dirname(resolve(context.cwd, request.file)), warningsTo(context.log));
    return new JobMaker(request, folder, await findWorkspaceRoot(folder.path), document, catalog, context);
  }

  /** The document's, from the workspace. */
  get path(): string {
    return pathFrom(this.root, resolve(this.context.cwd, this.request.file));
  }

  async payloadFor({ name: node, scopes: tags }: FleetNode): Promise<JobPayload> {
    const { overrides } = this.request;
    const { parameters } = await resolveNode(this.folder, this.document.parameters, { node, tags, overrides });
    return once(this.#payloads, hashOf(valuesOf(parameters)), () => this.#pack(parameters));
  }

  async #pack(supplied: SuppliedParameters): Promise<JobPayload> {
    const secrets = new Map<string, string>();
    const needs = new NeedsFinder(this.folder.path, this.#machine(secrets), this.catalog, this.context);
    await needs.visit(this.document, supplied);
    const paths = [...needs.files].sort();
    const { files, hash } = await once(this.#fileSets, paths.join('\0'), () => this.#read(paths));
    const { operation, keepGoing = false } = this.request;
    const { text } = this.document.origin.parsed.source;
    const content = { path: this.path, text, parameters: valuesOf(supplied), secrets };
    const options = {
      operation,
      keepGoing: keepGoing || operation !== 'set',
      timeoutSeconds: this.context.timeoutSeconds,
    };
    return { job: { version: JOB_VERSION, ...options, ...content }, files, hash: hashOf([content, hash]) };
  }

  /** A node as far as it is known here. It notes each secret that it hands out. */
  #machine(handedOut: Map<string, string>): Machine {
    const here = machineOf(this.context, this.catalog);
    return {
      isWindows: false,
      systemRoot: '/',
      environmentVariable: (name) => (name === 'DSC_CONFIG_ROOT' ? this.folder.path : onlyTheNodeKnows()),
      describe: onlyTheNodeKnows,
      which: onlyTheNodeKnows,
      secret: async (name, vault, extension) => {
        if (this.request.leavesSecretsToNodes) onlyTheNodeKnows();
        const key = secretKey(name, vault, extension);
        const secret = await once(this.#secrets, key, () => here.secret(name, vault, extension));
        const text = secret.reveal();
        if (typeof text === 'string') handedOut.set(key, text);
        return secret;
      },
    };
  }

  /** A file that is missing is left for the node to report, at the instance that needs it. */
  async #read(paths: readonly string[]): Promise<{ files: JobFiles; hash: string }> {
    const { root } = this;
    const files: JobFiles = [];
    let bytes = 0;
    for (const path of paths) {
      if (!(await resolvesWithin(root, path))) {
        throw failure('input', `${path} leads outside the workspace ${root}, so it is not sent to a node.`, {
          code: 'outside-workspace',
          hint: 'Move it into the workspace.',
        });
      }
      try {
        const stats = await unlessMissing(stat(path));
        if (!stats?.isFile()) continue;
        bytes += stats.size;
        if (bytes > LIMITS.jobFileBytes) throw tooLarge(path);
        files.push({ path: pathFrom(root, path), mode: stats.mode & 0o777, base64: await readFile(path, 'base64') });
      } catch (error) {
        throw fileFailure('read', path, error);
      }
    }
    return { files, hash: hashOf(files) };
  }
}

const tooLarge = (path: string): Failure =>
  failure('input', `With ${path}, the files for one node pass the limit of ${LIMITS.jobFileBytes / 2 ** 20} MiB.`, {
    code: 'limit',
    hint: 'Put large files on the nodes by other means, and give their absolute paths.',
  });
