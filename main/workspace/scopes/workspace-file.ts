import { dirname, join, resolve } from 'node:path';
import { failure, type Failure } from '#shared/problem/failure';
import { requireWorkspace } from '#shared/scopes/edit-workspace';
import { WORKSPACE_FILE, type Workspace } from '#shared/scopes/workspace';
import type { Source } from '#shared/text/source';
import { readTextFile } from '../../engine/input/read-text-file';
import { exists } from '../files/exists';

export interface WorkspaceFile extends Workspace {
  readonly path: string;
  readonly source: Source;
}

/** The path of the nearest workspace file, in the folder or above it. */
export async function findWorkspaceFile(folder: string): Promise<string | undefined> {
  const path = join(resolve(folder), WORKSPACE_FILE);
  if (await exists(path)) return path;
  const parent = dirname(dirname(path));
  return parent === dirname(path) ? undefined : findWorkspaceFile(parent);
}

/** The folder of the nearest workspace file, or without one the folder itself. */
export async function findWorkspaceRoot(folder: string): Promise<string> {
  const file = await findWorkspaceFile(folder);
  return file === undefined ? resolve(folder) : dirname(file);
}

// Cached, because a server reads the file for every request, and parsing thousands of nodes is slow.
let lastRead: { readonly text: string; readonly workspace: Workspace } | undefined;

/** Throws an `input` failure with every error in the file. */
export async function readWorkspaceFile(path: string): Promise<WorkspaceFile> {
  const source = await readTextFile(path, { cwd: dirname(path) });
  if (lastRead?.text !== source.text) lastRead = { text: source.text, workspace: requireWorkspace(source) };
  return { ...lastRead.workspace, path, source };
}

export const noWorkspace = (folder: string): Failure =>
  failure('input', `There is no ${WORKSPACE_FILE} in ${folder} or above it.`, {
    code: 'no-workspace',
    hint: "Create one with 'formatVersion: 1', and list the nodes under 'nodes'.",
  });
