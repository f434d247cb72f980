import { createContext, type ContextOptions } from '#main/engine/create-context';
import type { Folder } from './folder';

/** A context that finds manifests in the folder and nowhere else, with the lines that it logs as `level: text`. */
export async function contextIn(folder: Folder, { env, ...options }: Partial<ContextOptions> = {}) {
  const logged: string[] = [];
  const context = await createContext({
    env: { PATH: process.env.PATH, HOME: folder.root, DSC_RESOURCE_PATH: folder.root, ...env },
    cwd: folder.root,
    programFolder: folder.path('program'),
    policyFolder: folder.path('policy'),
    onLog: (level, text) => logged.push(`${level}: ${text}`),
    ...options,
  });
  return { context, logged };
}
