import { z } from 'zod';
import type { TextEdit } from '../problem/diagnostic';
import { Failure, failure } from '../problem/failure';
import { insertAt, moveItem, removeAt, setAt } from '../text/edit/edit';
import { applyEdits } from '../text/edit/text-edits';
import type { Source } from '../text/source';
import { EMPTY_MAP } from '../value/value';
import { requireName } from './names';
import { FORMAT_VERSION, readWorkspace, requireScopeType, tagsOf, type Workspace } from './workspace';

export const NEW_WORKSPACE_TEXT = `formatVersion: ${FORMAT_VERSION}\n`;

export const workspaceEditModel = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.enum(['addScope', 'removeScope']), scope: z.string() }),
  z.strictObject({ kind: z.literal('moveScope'), scope: z.string(), to: z.int().nonnegative() }),
  z.strictObject({ kind: z.enum(['addNode', 'removeNode']), node: z.string() }),
  /** Without a value, the tag is removed. */
  z.strictObject({ kind: z.literal('tag'), node: z.string(), scope: z.string(), value: z.string().optional() }),
  /** Without a file, the assignment is removed. */
  z.strictObject({ kind: z.literal('assign'), nodes: z.string(), file: z.string().optional() }),
]);
export type WorkspaceEdit = z.output<typeof workspaceEditModel>;

export function requireWorkspace(source: Source): Workspace {
  const reading = readWorkspace(source);
  if (!reading.ok) throw new Failure('input', reading.diagnostics);
  return reading.model;
}

const exists = (kind: string, name: string): Failure =>
  failure('input', `There is already a ${kind} '${name}'.`, { code: 'exists' });

function refuseIfUsed({ nodes }: Workspace, scope: string): void {
  const [user, ...others] = [...nodes].filter(([, tags]) => tags.has(scope)).map(([node]) => node);
  if (user === undefined) return;
  const users = others.length > 0 ? `'${user}' and ${others.length} more` : `'${user}'`;
  throw failure('input', `The scope type '${scope}' is in use by ${users}.`, {
    code: 'in-use',
    hint: 'Take it off those nodes first.',
  });
}

function textEditsFor(edit: WorkspaceEdit, workspace: Workspace, text: string): TextEdit[] {
  const { scopes, nodes } = workspace;
  switch (edit.kind) {
    case 'addScope':
      if (scopes.some((type) => type.toLowerCase() === edit.scope.toLowerCase()))
        throw exists('scope type', edit.scope);
      return insertAt(text, ['scopes'], scopes.length, requireName('scope type', edit.scope));
    case 'removeScope':
      requireScopeType(workspace, edit.scope);
      refuseIfUsed(workspace, edit.scope);
      return removeAt(text, ['scopes', scopes.indexOf(edit.scope)]);
    case 'moveScope':
      requireScopeType(workspace, edit.scope);
      return moveItem(text, ['scopes'], scopes.indexOf(edit.scope), edit.to);
    case 'addNode':
      if (nodes.has(edit.node)) throw exists('node', edit.node);
      return setAt(text, ['nodes', requireName('node', edit.node)], EMPTY_MAP);
    case 'removeNode':
      tagsOf(workspace, edit.node);
      return removeAt(text, ['nodes', edit.node]);
    case 'tag':
      tagsOf(workspace, edit.node);
      requireScopeType(workspace, edit.scope);
      return edit.value === undefined
        ? removeAt(text, ['nodes', edit.node, edit.scope])
        : setAt(text, ['nodes', edit.node, edit.scope], requireName('scope value', edit.value));
    case 'assign': {
      const path = ['configurations', edit.nodes];
      return edit.file === undefined ? removeAt(text, path) : setAt(text, path, edit.file);
    }
  }
}

/** The text of the workspace file after the edit, with its comments and layout. */
export const editWorkspaceText = (source: Source, edit: WorkspaceEdit): string =>
  applyEdits(source.text, textEditsFor(edit, requireWorkspace(source), source.text));
