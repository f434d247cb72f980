import { hostname } from 'node:os';
import { join } from 'node:path';
import { variableOf, withVariables } from '#platform/environment';
import { fileFailure } from '#platform/file-failure';
import { storageFolders } from '#platform/folders';
import { acquireLock } from '#platform/lock';
import type { Context } from '../engine/context';

/** The variable that lists the lock files held by parent processes, so a resource can call our CLI without deadlock. */
const INHERITED_LOCKS = 'DSC_CONSOLE_WRITER';

export interface Writer {
  /** Completes "Waiting for process 123, which is …", as in "applying web.dsc.yaml". */
  readonly purpose: string;
  /** Called whenever the reason to wait changes. By default it is logged as a warning. */
  readonly onWait?: (reason: string) => void;
}

/** Runs `work` under this user's writer lock. `work` must use the context passed to it, which tracks its processes. */
export async function asOnlyWriter<Result>(
  { purpose, onWait }: Writer,
  context: Context,
  work: (context: Context) => Promise<Result>,
): Promise<Result> {
  const { env, log, secrets } = context;
  // Machines that share a home folder need not wait for each other.
  const folder = join(storageFolders(env).state, 'writers', encodeURIComponent(hostname()));
  const inherited = variableOf(env, INHERITED_LOCKS)?.split(',') ?? [];
  const announce = onWait ?? ((reason: string) => log('warn', reason));
  let lastReason = '';
  const lock = await acquireLock(
    {
      folder,
      folderMode: 0o700,
      purpose: secrets.redact(purpose),
      inherited,
      onWait(reason) {
        if (reason !== lastReason) announce((lastReason = reason));
      },
      onUnavailable: (error) =>
        log('info', `Other runs will not wait for this one. ${fileFailure('save', folder, error).message}`),
    },
    context,
  );
  if (!lock) return work(context);
  try {
    const locked = withVariables(env, { [INHERITED_LOCKS]: [...inherited, lock.name].join(',') });
    return await work({ ...context, env: locked, onProcess: lock.trackProcess });
  } finally {
    await lock.release();
  }
}

/** Takes the writer lock for a set or delete of one resource. A what-if writes nothing, so it skips the lock. */
export const unlessWhatIf = <Result>(
  whatIf: boolean,
  purpose: string,
  context: Context,
  work: (context: Context) => Promise<Result>,
): Promise<Result> => (whatIf ? work(context) : asOnlyWriter({ purpose }, context, work));
