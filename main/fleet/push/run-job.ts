import { chmod, realpath, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { fileFailure } from '#platform/file-failure';
import { makeFolder, makeTemporaryFolder } from '#platform/make-folder';
import { suppliedFrom } from '#shared/document/parameter-source';
import type { RunEvent } from '#shared/run/events';
import { Secret } from '#shared/value/secret';
import { run } from '../../apply/apply';
import { reviewedByHash } from '../../apply/fingerprint';
import type { Context } from '../../engine/context';
import type { RunResult } from '../../engine/run/request';
import { secretKey, type JobFiles, type JobWithFiles } from './job';

const IN_MEMORY = '/dev/shm';

/** A parameter file may hold a secret, so a job's files are kept in memory where the system allows. */
export async function withPrivateFolder<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
  const prefix = 'dsc-console-job-';
  const folder = await realpath(await makeTemporaryFolder(prefix, IN_MEMORY).catch(() => makeTemporaryFolder(prefix)));
  try {
    return await work(folder);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** Lays out a copy of the workspace at `root`, and gives the folder of the document in it. */
export async function unpack(document: string, files: JobFiles, root: string): Promise<string> {
  const configRoot = dirname(join(root, document));
  try {
    await makeFolder(configRoot);
    for (const { path, mode, base64 } of files) {
      const target = join(root, path);
      await makeFolder(dirname(target));
      await writeFile(target, base64, 'base64');
      // A new copy starts with the mode of its source, which the umask must not narrow.
      await chmod(target, mode);
    }
  } catch (error) {
    throw fileFailure('write to', root, error);
  }
  return configRoot;
}

/** The node's side of a push: an ordinary run, with its lock and its journal, in a copy of the workspace at `root`. */
export async function runJob(
  { job, files }: JobWithFiles,
  root: string,
  onEvent: (event: RunEvent) => void,
  context: Context,
): Promise<RunResult> {
  const { operation, keepGoing, timeoutSeconds, path, text, planKey, planHash } = job;
  const configRoot = await unpack(path, files, root);
  const secrets = new Map(Array.from(job.secrets, ([key, value]) => [key, new Secret(value)]));
  context.secrets.remember([...secrets.values()]);
  const configuration = { document: { file: path, text }, configRoot, parameters: suppliedFrom(job.parameters) };
  const planHashing = planKey === undefined ? undefined : { key: planKey, temporaryFolder: root };
  return run(
    {
      ...configuration,
      operation,
      keepGoing,
      assumeUnchanged: operation === 'test',
      startedBy: operation === 'set' ? 'fleet' : undefined,
      unattended: operation === 'set' && planHash === undefined,
      planHashing,
      reviewed:
        planHashing && planHash !== undefined ? reviewedByHash(configuration, planHash, planHashing) : undefined,
      givenSecret: (name, vault, extension) => secrets.get(secretKey(name, vault, extension)),
      onEvent,
    },
    { ...context, timeoutSeconds },
  );
}
