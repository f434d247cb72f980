import type { Range } from '../problem/diagnostic';
import { isList, isMap, valueAt, withEntry, type Path } from '../value/value';
import type { Span, Syntax } from './syntax';
import { readYamlSyntax } from './yaml-syntax';

// Parsing YAML is half the cost of an analysis, and a keystroke changes only one instance. So a long list of instances
// is parsed item by item, and unchanged items come from a cache.

const LIST = 'resources';
const HEAD = `${LIST}:\n`;
const LIST_START = /^resources:[ \t]*(?:#.*)?\r?\n(?:[ \t]*(?:#.*)?\r?\n)*(?=( *)-\s)/m;
/** An anchor, a directive or a lone CR makes an item's meaning depend on the text around it. */
const CONTEXT_DEPENDENT = /(?:^|[\s[{,])&[^\s&]|^%|\r(?!\n)/m;
const MIN_ITEMS = 20;

/** The offsets of the lines that begin an item, up to the first line outside the list. */
function itemStarts(text: string, first: number, margin: string): number[] {
  const outerLine = new RegExp(`(?<=\\n) {0,${margin.length}}[^\\s#]`, 'g');
  const dash = new RegExp(`${margin}-\\s`, 'y');
  const starts: number[] = [];
  outerLine.lastIndex = first;
  for (const { index } of text.matchAll(outerLine)) {
    dash.lastIndex = index;
    if (!dash.test(text)) break;
    starts.push(index);
  }
  return starts;
}

function moved({ key, value }: Span, move: (offset: number) => number): Span {
  const range = ({ start, end }: Range): Range => ({ start: move(start), end: move(end) });
  return { key: key && range(key), value: range(value) };
}

/** The items of a parsed text, or none if it has errors. */
function itemsOf({ value, problems }: Syntax) {
  const items = valueAt(value, [LIST]);
  return problems.length === 0 && isList(items) ? items : [];
}

/** Returns the same as `readYamlSyntax`, but faster for a text that is similar to the previous one. */
export class IncrementalYamlReader {
  #pieces = new Map<string, Syntax>();

  readonly read = (text: string): Syntax => this.#inPieces(text) ?? readYamlSyntax(text);

  #inPieces(text: string): Syntax | undefined {
    const list = LIST_START.exec(text);
    if (!list || CONTEXT_DEPENDENT.test(text)) return undefined;
    const { 0: lead, 1: margin = '', index } = list;
    const first = index + lead.length;
    const starts = itemStarts(text, first, margin);
    const last = starts.at(-1) ?? first;
    if (starts.length < MIN_ITEMS) return undefined;

    // Parse the last item with the text around the list, so that the end of the list is parsed in context.
    const frame = readYamlSyntax(text.slice(0, first) + text.slice(last));
    const isThatList = frame.spanAt([LIST]).key?.start === index && itemsOf(frame).length === 1;
    const pieces = isThatList ? this.#piecesOf(text, starts, margin) : undefined;
    if (!pieces || !isMap(frame.value)) return undefined;

    const afterCut = (offset: number): number => offset + last - first;
    const spanAt = (path: Path): Span => {
      const [section, item, ...rest] = path;
      const isItem = section === LIST && typeof item === 'number';
      const [piece, start] = isItem ? [pieces[item], starts[item]] : [];
      if (start === undefined) {
        const span = frame.spanAt(section === LIST ? [LIST] : path);
        return moved(span, (offset) => (offset <= first + margin.length ? offset : afterCut(offset)));
      }
      const span = (piece ?? frame).spanAt([LIST, 0, ...rest]);
      return moved(span, piece ? (offset) => offset - HEAD.length + start : afterCut);
    };
    const items = [...pieces, frame].map((piece) => itemsOf(piece)[0] ?? null);
    return { format: 'yaml', value: withEntry(frame.value, LIST, items), problems: [], spanAt };
  }

  /** Parses all items but the last. Returns `undefined` if one has an error, since only a full parse can locate it. */
  #piecesOf(text: string, starts: readonly number[], margin: string): Syntax[] | undefined {
    const before = this.#pieces;
    this.#pieces = new Map();
    const pieces = starts.slice(1).map((end, at) => {
      const item = text.slice(starts[at], end);
      // Append a dummy item, so that each item parses as it would in the middle of the list.
      const piece = this.#pieces.get(item) ?? before.get(item) ?? readYamlSyntax(`${HEAD}${item}${margin}- 0`);
      this.#pieces.set(item, piece);
      return piece;
    });
    return pieces.every((piece) => itemsOf(piece).length === 2) ? pieces : undefined;
  }
}
