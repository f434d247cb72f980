import { dirname, relative, resolve, sep } from 'node:path';
import type { Context } from '../../engine/context';
import { findWorkspaceFile } from '../scopes/workspace-file';
import { ReportStore } from './report-store';

/** The folder of the nearest workspace file, or without one the folder itself. */
export async function workspaceRootOf(folder: string): Promise<string> {
  const file = await findWorkspaceFile(folder);
  return file === undefined ? resolve(folder) : dirname(file);
}

/** How a report and a job name a file of the workspace. */
export const pathFrom = (root: string, path: string): string => relative(root, path).split(sep).join('/');

/** The store that has a document's reports, and the document's name in it. */
export async function reportsOf(file: string, context: Context): Promise<{ store: ReportStore; document: string }> {
  const path = resolve(context.cwd, file);
  const root = await workspaceRootOf(dirname(path));
  return { store: new ReportStore(root, context), document: pathFrom(root, path) };
}
