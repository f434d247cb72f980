import { z } from 'zod';
import { matchesWildcard } from '../manifest/type-name';
import type { Diagnostic } from '../problem/diagnostic';
import { errorDiagnostic, failure } from '../problem/failure';
import { newerFormatFailure } from '../problem/newer-format';
import { didYouMean, misspellingDetails } from '../problem/suggest';
import { parseText, type ParsedText } from '../text/parse';
import { readModel, type ReadResult } from '../text/read-model';
import type { Source } from '../text/source';
import { byName, strictModel } from '../value/model';
import { EMPTY_MAP, isMap, mapEntries, valueAt, withEntry, type Path, type Value } from '../value/value';
import { whyNotAName, whyNotAScopeType } from './names';

export const WORKSPACE_FILE = 'dsc-console.yaml';
export const FORMAT_VERSION = 1n;

/** A node's value for each scope type that it has one for. */
export type Tags = ReadonlyMap<string, string>;

export const workspaceModel = strictModel({
  formatVersion: z
    .bigint()
    .refine(
      (version) => version === FORMAT_VERSION,
      `must be ${FORMAT_VERSION}, the only version that this program reads`,
    )
    .describe("The version of this file's format: 1."),
  scopes: z
    .array(z.string())
    .default([])
    .describe('The scope types, from broad to narrow. Default is always first and Node last.'),
  nodes: byName(byName(z.string()))
    .default(() => new Map())
    .describe('The nodes by name, each with its value for each scope type.'),
  configurations: byName(z.string().min(1))
    .default(() => new Map())
    .describe("The document that a node's agent pulls, by the node's name or by a pattern with *."),
}).meta({ title: 'Workspace', description: 'The scope types and the nodes of the documents in and below a folder.' });
export type Workspace = z.output<typeof workspaceModel>;

/** A tag is a folder name, so `Ring: 01` is read as the text `01`. A node with no value has no tags. */
function withTagsAsText(parsed: ParsedText): Value {
  const root = parsed.value ?? EMPTY_MAP;
  const nodes = valueAt(root, ['nodes']);
  if (!isMap(root) || !isMap(nodes)) return root;
  const asText = (tag: Value, path: Path): Value => {
    if (typeof tag === 'object' || typeof tag === 'string') return tag;
    const { start, end } = parsed.rangeOf(path);
    const written = parsed.source.text.slice(start, end);
    return /^[*&!]/.test(written) ? String(tag) : written;
  };
  const tagsOf = (tags: Value, node: string): Value =>
    isMap(tags) ? mapEntries(tags, (tag, type) => asText(tag, ['nodes', node, type])) : (tags ?? EMPTY_MAP);
  return withEntry(root, 'nodes', mapEntries(nodes, tagsOf));
}

function namingProblems({ scopes, nodes }: Workspace, parsed: ParsedText): Diagnostic[] {
  const problems: Diagnostic[] = [];
  const note = (subject: string, reason: string | undefined, path: Path, part?: 'key'): void => {
    if (reason)
      problems.push(errorDiagnostic('invalid-name', `${subject} ${reason}.`, { place: parsed.placeOf(path, part) }));
  };
  for (const [index, type] of scopes.entries()) {
    const isRepeat = scopes.slice(0, index).some((earlier) => earlier.toLowerCase() === type.toLowerCase());
    note(`The scope type '${type}'`, isRepeat ? 'is listed twice' : whyNotAScopeType(type), ['scopes', index]);
  }
  for (const [node, tags] of nodes) {
    note(`The node '${node}'`, whyNotAName(node), ['nodes', node], 'key');
    for (const [type, value] of tags) {
      note(`The scope value '${value}'`, whyNotAName(value), ['nodes', node, type]);
      if (scopes.includes(type)) continue;
      const message = `The node '${node}' has a value for '${type}', which is not a scope type.`;
      const advice = misspellingDetails(type, scopes, parsed.placeOf(['nodes', node, type], 'key'));
      problems.push(errorDiagnostic('unknown-scope', message, { hint: "Add it to 'scopes'.", ...advice }));
    }
  }
  return problems;
}

export function readWorkspace(source: Source): ReadResult<Workspace> {
  const parsed = parseText(source);
  if (parsed.diagnostics.length > 0) return { ok: false, diagnostics: parsed.diagnostics.slice(0, 1) };
  const version = ['formatVersion'];
  const later = newerFormatFailure(
    'The workspace',
    valueAt(parsed.value, version),
    FORMAT_VERSION,
    parsed.placeOf(version),
  );
  if (later) return { ok: false, diagnostics: later.diagnostics };
  const reading = readModel(workspaceModel, withTagsAsText(parsed), parsed);
  const diagnostics = reading.ok ? namingProblems(reading.model, parsed) : [];
  return diagnostics.length > 0 ? { ok: false, diagnostics } : reading;
}

export function tagsOf({ nodes }: Pick<Workspace, 'nodes'>, node: string): Tags {
  const tags = nodes.get(node);
  if (tags) return tags;
  throw failure('input', `There is no node '${node}' in ${WORKSPACE_FILE}.`, {
    code: 'unknown-node',
    hint: didYouMean(node, nodes.keys()) ?? "Add it under 'nodes'.",
  });
}

/**
 * The document that is assigned to a node, relative to the workspace. An exact name wins, then the first matching
 * pattern.
 */
export const configurationOf = (
  { configurations }: Pick<Workspace, 'configurations'>,
  node: string,
): string | undefined =>
  configurations.get(node) ?? [...configurations].find(([pattern]) => matchesWildcard(node, pattern))?.[1];

export function requireScopeType({ scopes }: Pick<Workspace, 'scopes'>, type: string): void {
  if (scopes.includes(type)) return;
  throw failure('input', `There is no scope type '${type}' in ${WORKSPACE_FILE}.`, {
    code: 'unknown-scope',
    hint: didYouMean(type, scopes) ?? "Add it to 'scopes'.",
  });
}
