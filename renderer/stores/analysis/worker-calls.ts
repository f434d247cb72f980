import type { AnalysisInput } from '#shared/language/analysis/analyze';
import { impactOf } from '#shared/language/analysis/impact';
import { convert } from '#shared/language/convert/convert';
import type { DocumentAction } from '#shared/language/edit/action';
import { computeEdits, treeOf } from '#shared/language/edit/edit';
import { analyzeFile, languageOf } from '#shared/language/file-types/by-file';
import { encodeTokens } from '#shared/language/service/semantic-tokens';
import { withoutSecrets } from '#shared/recovery/without-secrets';
import { declarationsIn } from '#shared/scopes/declarations';
import type { ValueEdit } from '#shared/scopes/edit-layer';
import type { NodeInventory } from '#shared/scopes/rollout';
import type { Tree } from '#shared/text/edit/tree';
import { IncrementalYamlReader } from '#shared/text/incremental-yaml';
import type { Source } from '#shared/text/source';
import type { Format } from '#shared/text/syntax';
import type { Value } from '#shared/value/value';
import { rowLayout } from '../../ui/outline/row-layout';

/** The inputs of an analysis besides the text. The worker keeps them, so that a keystroke sends no schemas. */
export type AnalysisContext = Omit<AnalysisInput, 'source' | 'readYaml'>;

export interface AtOffset {
  readonly source: Source;
  readonly offset: number;
}

const readYaml = new IncrementalYamlReader().read;
let context: AnalysisContext = { types: [] };
let latest: AnalysisInput | undefined;
/** The parsed text is cached, as each keystroke in a form field edits the same original text. */
let tree: Tree | undefined;

/** Returns the same object while the source and the context are unchanged. */
function inputOf(source: Source): AnalysisInput {
  const { text, file, encoding } = source;
  if (latest?.source.text !== text || latest.source.file !== file || latest.source.encoding !== encoding)
    latest = { ...context, source, readYaml };
  return latest;
}

/** The calls that the analysis worker implements. Add an entry here to add a call. */
export const workerCalls = {
  updateContext(change: Partial<AnalysisContext>): void {
    context = { ...context, ...change };
    latest = undefined;
  },
  analyze: (source: Source) => analyzeFile(inputOf(source)),
  colours: async (source: Source) =>
    encodeTokens(source.text, (await languageOf(source).expressionTokens?.(inputOf(source))) ?? []),
  completionsAt: ({ source, offset }: AtOffset) => languageOf(source).completionsAt?.(inputOf(source), offset),
  typeAt: ({ source, offset }: AtOffset) => languageOf(source).typeAt?.(inputOf(source), offset),
  signatureAt: ({ source, offset }: AtOffset) => languageOf(source).signatureAt?.(inputOf(source), offset),
  hoverAt: ({ source, offset }: AtOffset) => languageOf(source).hoverAt?.(inputOf(source), offset),
  definitionAt: ({ source, offset }: AtOffset) => languageOf(source).definitionAt?.(inputOf(source), offset),
  referencesAt: ({ source, offset }: AtOffset) => languageOf(source).referencesAt?.(inputOf(source), offset),
  renameTargetAt: ({ source, offset }: AtOffset) => languageOf(source).renameTargetAt?.(inputOf(source), offset),
  renameAt: ({ source, offset, name }: AtOffset & { readonly name: string }) =>
    languageOf(source).renameAt?.(inputOf(source), offset, name),
  declarationsIn,
  impactOf: ({ source, inventory, edits }: { source: Source; inventory: NodeInventory; edits: readonly ValueEdit[] }) =>
    impactOf(source, inventory, edits),
  withoutSecrets: ({ source, savedText }: { readonly source: Source; readonly savedText: string }) =>
    withoutSecrets(inputOf(source), savedText),
  convert: ({ source, format }: { readonly source: Source; readonly format?: Format }) => convert(source, format),
  computeEdits({ source, action, seen }: { source: Source; action: DocumentAction; seen?: Value }) {
    if (tree?.text !== source.text || !tree.root) tree = treeOf(source);
    return computeEdits({ ...context, source, readYaml }, action, { tree, seen });
  },
  rowLayout,
};

export type WorkerCalls = typeof workerCalls;
