import type { Range } from '../../problem/diagnostic';
import type { Help } from './help';

export interface Completion {
  readonly label: string;
  readonly kind: 'property' | 'value' | 'type' | 'instance' | 'function' | 'parameter' | 'variable';
  /** A few words to show beside the label. */
  readonly detail?: string;
  readonly help?: Help;
  readonly isDeprecated?: boolean;
  /** The text to replace, which is on the cursor's line. */
  readonly range: Range;
  /** In the snippet syntax of VS Code and LSP. Later lines are indented relative to the cursor's line. */
  readonly snippet: string;
  /** Whether to trigger completion again after the snippet is inserted. */
  readonly retriggers?: boolean;
}

export const snippetText = (text: string): string => text.replace(/[$}\\]/g, '\\$&');

/** From `typed` characters before the offset to the end of the word after it. */
export function rangeAround(text: string, offset: number, typed: number, word = /[\w./-]*/y): Range {
  word.lastIndex = offset;
  return { start: offset - typed, end: offset + (word.exec(text)?.[0].length ?? 0) };
}
