import { resolve } from 'node:path';
import { findWorkspaceFile, noWorkspace } from '../../workspace/scopes/workspace-file';
import { text } from '../parsing/options';
import type { Session } from '../session';

export const workspaceOption = text(
  '--workspace <folder>',
  'The folder of dsc-console.yaml, or one below it. By default the working directory.',
  { completes: 'folder' },
);

export async function requireWorkspaceFile(given: string | undefined, { cliProcess }: Session): Promise<string> {
  const folder = resolve(cliProcess.cwd, given ?? '.');
  const file = await findWorkspaceFile(folder);
  if (file === undefined) throw noWorkspace(folder);
  return file;
}
