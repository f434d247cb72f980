import { dirname, resolve } from 'node:path';
import type { Context } from '../../engine/context';
import { pathFrom } from '../../workspace/files/containment';
import { workspaceRootOf } from '../../workspace/scopes/workspace-file';
import { ReportStore } from './report-store';

/** The store that has a document's reports, and the document's name in it. */
export async function reportsOf(file: string, context: Context): Promise<{ store: ReportStore; document: string }> {
  const path = resolve(context.cwd, file);
  const root = await workspaceRootOf(dirname(path));
  return { store: new ReportStore(root, context), document: pathFrom(root, path) };
}
