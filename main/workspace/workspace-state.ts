import { realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { digestOf } from '#platform/digest';
import { storageFolders } from '#platform/folders';
import type { Environment } from '../engine/context';

function realPathOf(folder: string): string {
  try {
    return realpathSync(folder);
  } catch {
    return resolve(folder);
  }
}

/** The folder for a workspace's reports or tokens. It is outside the workspace, so that they never get into git. */
export const workspaceStateFolder = (kind: 'reports' | 'tokens', workspace: string, env: Environment): string =>
  join(storageFolders(env).state, kind, digestOf(realPathOf(workspace)));
