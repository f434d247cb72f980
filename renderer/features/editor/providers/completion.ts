import type { Completion } from '#shared/language/service/completion';
import { languages, Range, type editor, type Position } from 'monaco-editor/editor';
import type { AtOffset } from '../../../stores/analysis/worker-calls';
import { callWorkerWithSignal } from '../../../stores/analysis/worker-client';
import { loadTypeDetails } from '../../../stores/catalog/known-types';
import { offsetRequest, signalOf, sourceOf } from './requests';

const { CompletionItemKind: Kind, CompletionItemInsertTextRule, CompletionItemTag } = languages;

const KINDS: Record<Completion['kind'], languages.CompletionItemKind> = {
  property: Kind.Property,
  value: Kind.EnumMember,
  type: Kind.Class,
  instance: Kind.Reference,
  function: Kind.Function,
  parameter: Kind.TypeParameter,
  variable: Kind.Variable,
};

/** With `auto`, an empty list shows nothing at all. */
const SUGGEST = { id: 'editor.action.triggerSuggest', title: 'Suggest', arguments: [{ auto: true }] };
const SHOW_SIGNATURE = { id: 'editor.action.triggerParameterHints', title: 'Show the signature' };

/** A space opens the list only where something must follow: after a key, a dash or an argument. */
const BEFORE_A_VALUE = /(?:[:,]|^\s*(?:- )*-) $/;

/** Ranges are relative to the cursor position of the request, as the user may have kept typing. */
function itemOf(completion: Completion, rank: number, position: Position, offset: number): languages.CompletionItem {
  const { label, kind, detail, help, isDeprecated, range, snippet, retriggers } = completion;
  const { lineNumber, column } = position;
  return {
    label: { label, description: detail },
    kind: KINDS[kind],
    // Monaco shows both as plain text.
    detail: help?.title,
    documentation: help?.paragraphs.join('\n\n'),
    tags: isDeprecated ? [CompletionItemTag.Deprecated] : [],
    sortText: String(rank).padStart(6, '0'),
    range: new Range(lineNumber, column + range.start - offset, lineNumber, column + range.end - offset),
    insertText: snippet,
    // Use a snippet only if needed: with plain text, Enter after a fully typed value starts a new line.
    insertTextRules: /[$\\]/.test(snippet) ? CompletionItemInsertTextRule.InsertAsSnippet : undefined,
    command: retriggers ? SUGGEST : kind === 'function' ? SHOW_SIGNATURE : undefined,
  };
}

/** The schema of a type that was written a moment ago may have to be fetched first. */
async function completionsAt(model: editor.ITextModel, place: AtOffset, signal: AbortSignal): Promise<Completion[]> {
  const completions = (await callWorkerWithSignal(signal, 'completionsAt', place)) ?? [];
  const type = completions.length === 0 ? await callWorkerWithSignal(signal, 'typeAt', place) : undefined;
  if (type === undefined) return completions;
  await loadTypeDetails([type]);
  const source = { ...sourceOf(model), text: place.source.text };
  return (await callWorkerWithSignal(signal, 'completionsAt', { ...place, source })) ?? [];
}

export const completionProvider: languages.CompletionItemProvider = {
  triggerCharacters: [' ', '"', "'", '[', '(', '.', '/', '$'],
  async provideCompletionItems(model, position, { triggerCharacter }, token) {
    const before = model.getLineContent(position.lineNumber).slice(0, position.column - 1);
    if (triggerCharacter === ' ' && !BEFORE_A_VALUE.test(before)) return { suggestions: [] };
    const place = offsetRequest(model, position);
    const completions = await completionsAt(model, place, signalOf(token));
    // At the start of an argument, signature help is more useful than a list of every function.
    const startsArgument = triggerCharacter === ' ' || triggerCharacter === '(';
    if (startsArgument && completions.every(({ kind }) => kind === 'function')) return { suggestions: [] };
    return { suggestions: completions.map((completion, rank) => itemOf(completion, rank, position, place.offset)) };
  },
};
