import type { AnalysisInput } from '#shared/language/analysis/analyze';
import { impactOf } from '#shared/language/analysis/impact';
import { convert } from '#shared/language/convert/convert';
import type { DocumentAction } from '#shared/language/edit/action';
import { computeEdits, treeOf } from '#shared/language/edit/edit';
import { languageOf } from '#shared/language/file-types/by-file';
import { encodeTokens } from '#shared/language/service/encode-tokens';
import { withoutSecrets } from '#shared/recovery/without-secrets';
import { declarationsIn } from '#shared/scopes/declarations';
import type { ValueEdit } from '#shared/scopes/edit-layer';
import type { NodeInventory } from '#shared/scopes/rollout';
import type { Tree } from '#shared/text/edit/tree';
import { PiecewiseYaml } from '#shared/text/piecewise-yaml';
import type { Source } from '#shared/text/source';
import type { Format } from '#shared/text/syntax';
import type { Value } from '#shared/value/value';
import { rowLayout } from '../../ui/outline/row-layout';

/** All that a text is analysed with. It is kept here, so that a keystroke sends the text and not every schema. */
export type Setting = Omit<AnalysisInput, 'source' | 'readYaml'>;

export interface AtOffset {
  readonly source: Source;
  readonly offset: number;
}

const readYaml = new PiecewiseYaml().read;
let setting: Setting = { types: [] };
let latest: AnalysisInput | undefined;
/** Each keystroke in a field of the form is an edit of the same text, which is read only once. */
let tree: Tree | undefined;

/** The same object for as long as nothing in it changes. */
function inputOf(source: Source): AnalysisInput {
  if (latest?.source.text !== source.text || latest.source.file !== source.file)
    latest = { ...setting, source, readYaml };
  return latest;
}

/** What the analysis worker answers. A new call is one more entry. */
export const workerCalls = {
  changeSetting(change: Partial<Setting>): void {
    setting = { ...setting, ...change };
    latest = undefined;
  },
  analyze: (source: Source) => languageOf(source).analyze(inputOf(source)),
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
  impactOf: ({ source, estate, edits }: { source: Source; estate: NodeInventory; edits: readonly ValueEdit[] }) =>
    impactOf(source, estate, edits),
  withoutSecrets: ({ source, savedText }: { readonly source: Source; readonly savedText: string }) =>
    withoutSecrets(inputOf(source), savedText),
  convert: ({ source, format }: { readonly source: Source; readonly format?: Format }) => convert(source, format),
  verdictOn({ source, action, seen }: { source: Source; action: DocumentAction; seen?: Value }) {
    if (tree?.text !== source.text || !tree.root) tree = treeOf(source);
    return computeEdits({ ...setting, source, readYaml }, action, { tree, seen });
  },
  rowLayout,
};

export type WorkerCalls = typeof workerCalls;
