import type { Completion } from '#shared/language/service/completion';
import { languages, Range, type editor, type Position } from 'monaco-editor/editor';
import { askUnless } from '../../../stores/analysis/ask';
import type { AtOffset } from '../../../stores/analysis/worker-calls';
import { learnAbout } from '../../../stores/catalog/known-types';
import { at, signalOf, sourceOf } from './asking';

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

/** Places are reckoned from where the cursor was, since the user may have typed on. */
function itemOf(completion: Completion, rank: number, position: Position, offset: number): languages.CompletionItem {
  const { label, kind, detail, help, isDeprecated, range, snippet, leadsOn } = completion;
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
    // Enter starts a new line after a value that is typed in full, but only if that is no snippet.
    insertTextRules: /[$\\]/.test(snippet) ? CompletionItemInsertTextRule.InsertAsSnippet : undefined,
    command: leadsOn ? SUGGEST : kind === 'function' ? SHOW_SIGNATURE : undefined,
  };
}

/** The schema of a type that was written a moment ago may have to be fetched first. */
async function completionsAt(model: editor.ITextModel, place: AtOffset, signal: AbortSignal): Promise<Completion[]> {
  const found = (await askUnless(signal, 'completionsAt', place)) ?? [];
  const type = found.length === 0 ? await askUnless(signal, 'typeAt', place) : undefined;
  if (type === undefined) return found;
  await learnAbout([type]);
  const source = { ...sourceOf(model), text: place.source.text };
  return (await askUnless(signal, 'completionsAt', { ...place, source })) ?? [];
}

export const completionProvider: languages.CompletionItemProvider = {
  triggerCharacters: [' ', '"', "'", '[', '(', '.', '/', '$'],
  async provideCompletionItems(model, position, { triggerCharacter }, token) {
    const before = model.getLineContent(position.lineNumber).slice(0, position.column - 1);
    if (triggerCharacter === ' ' && !BEFORE_A_VALUE.test(before)) return { suggestions: [] };
    const place = at(model, position);
    const completions = await completionsAt(model, place, signalOf(token));
    // Any argument can be a call, but at its start the signature says more than a list of every function.
    const startsArgument = triggerCharacter === ' ' || triggerCharacter === '(';
    if (startsArgument && completions.every(({ kind }) => kind === 'function')) return { suggestions: [] };
    return { suggestions: completions.map((completion, rank) => itemOf(completion, rank, position, place.offset)) };
  },
};
