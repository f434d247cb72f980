import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { fileFailure } from '#platform/file-failure';
import type { Context } from '../../engine/context';
import { ownProgram } from '../../engine/own-program';

/** A program that is copied to each node. It is named by its hash, so that each version is copied only once. */
export interface BundledFile {
  readonly path: string;
  readonly hash: string;
}

export interface EngineBundle {
  readonly engine: BundledFile;
  /** A Node binary, for nodes that have none. */
  readonly runtime?: BundledFile;
}

async function hashFile(path: string): Promise<BundledFile> {
  const hash = createHash('sha256');
  await pipeline(createReadStream(path), hash).catch((error: unknown) => {
    throw fileFailure('read', path, error);
  });
  return { path, hash: hash.digest('hex') };
}

export const readEngineBundle = async (nodeRuntime: string | undefined, context: Context): Promise<EngineBundle> => ({
  engine: await hashFile(ownProgram(context).bundle),
  runtime: nodeRuntime === undefined ? undefined : await hashFile(resolve(context.cwd, nodeRuntime)),
});
