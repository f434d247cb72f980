import { z } from 'zod';
import type { Diagnostic } from '../problem/diagnostic';
import type { LayerRules } from '../scopes/check-layer';
import { valueEditModel } from '../scopes/edit-layer';
import { workspaceEditModel } from '../scopes/edit-workspace';
import type { Layer } from '../scopes/merge';
import type { Workspace } from '../scopes/workspace';
import { anyObject } from '../value/model';
import { call } from './contract';
import type { OpenResult } from './documents';

/** All the sources of parameter values for a document. Secure values are redacted. */
export interface ScopeSet {
  /** Absent if there is no workspace file, or if it has errors. */
  readonly workspace?: Workspace;
  readonly workspaceFile?: string;
  /** The layers that have a file, broad to narrow, with only the parameters that this document declares. */
  readonly layers: readonly Layer[];
  /** For each parameter, the other documents of the folder that have it too. */
  readonly sharedWith: ReadonlyMap<string, readonly string[]>;
  readonly problems: readonly Diagnostic[];
  /** The parameter file that was asked for. */
  readonly file?: Layer & { readonly problems: readonly Diagnostic[] };
}

/** `path` is always the document's. The main process decides which other files that gives access to. */
const pathOf = ({ path }: { path?: string }): (string | undefined)[] => [path];
const byDocument = z.strictObject({ path: z.string() });

export const scopeReadingCalls = {
  loadScopes: call({
    input: z.strictObject({ path: z.string().optional(), text: z.string(), parametersFile: z.string().optional() }),
    output: z.custom<ScopeSet>(),
    paths: ({ path, parametersFile }) => [path, parametersFile],
  }),
  /** Here `path` is a parameter file. Returns `undefined` if no document near it has parameters. */
  loadLayerRules: call({
    input: z.strictObject({ path: z.string() }),
    output: z.custom<LayerRules | undefined>(),
    paths: pathOf,
  }),
};

export const scopeFileCalls = {
  editLayers: call({ input: byDocument.extend({ edits: z.array(valueEditModel) }), output: z.void(), paths: pathOf }),
  /** Where there is no workspace file, one is made beside the document. */
  editWorkspace: call({
    input: byDocument.extend({ edits: z.array(workspaceEditModel) }),
    output: z.void(),
    paths: pathOf,
  }),
  /** Accepts only the workspace file, the schema or a layer's file. */
  openScopeFile: call({
    input: byDocument.extend({ file: z.string() }),
    output: z.custom<readonly OpenResult[]>(),
    paths: pathOf,
  }),
  /** Asks where to copy an example's folder, and opens the copy. */
  copyExampleWorkspace: call({ input: byDocument, output: z.custom<readonly OpenResult[]>(), paths: pathOf }),
  /** Both calls show the system's dialog, and return the file's path, or `undefined` if the user cancels. */
  chooseParameterFile: call({ input: byDocument.partial(), output: z.custom<string | undefined>(), paths: pathOf }),
  saveParameterFile: call({
    input: byDocument.partial().extend({ values: anyObject }),
    output: z.custom<string | undefined>(),
    paths: pathOf,
  }),
};
