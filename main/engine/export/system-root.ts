import { resolve } from 'node:path';
import type { Context } from '../context';
import { checkSystemRoot } from '../run/run-context';

/** The context in which resources see the system at `systemRoot`, which must exist. */
export async function underSystemRoot(systemRoot: string | undefined, context: Context): Promise<Context> {
  if (systemRoot === undefined) return context;
  await checkSystemRoot({ systemRoot, context });
  return { ...context, env: { ...context.env, DSC_SYSTEM_ROOT: resolve(context.cwd, systemRoot) } };
}
