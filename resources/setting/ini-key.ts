import type { TextEdit } from '#shared/problem/diagnostic';
import { endOfLineBefore, lineEndOf, startOfLine } from '#shared/text/edit/lines';
import { replacing } from '#shared/text/edit/text-edits';
import { readableText } from '#shared/text/stray-bytes';
import { insertingLines, removingLines } from '../disk/text-lines';
import type { IniDialect } from './ini-dialects';
import { isBlank, isComment, scanIni, type IniEntry, type IniHeader } from './ini-syntax';

/** What a new entry copies from the one that it replaces, or from the rest of the file. */
export type EntryModel = Pick<IniEntry, 'indent' | 'key' | 'separator'> & { readonly replaced?: IniEntry };

/** One value that a key is to have. */
export interface WantedEntry {
  isIn(entry: IniEntry): boolean;
  /** The whole entry, with `\n` between its lines. */
  write(model: EntryModel): string;
}

/** Joins an entry's pieces, with no space at the end of its first line. */
export const formatEntry = ({ indent, key, separator }: EntryModel, rest: string): string =>
  indent + key + (/^(?:\n|$)/.test(rest) ? separator.trimEnd() : separator) + rest;

const lineBefore = (text: string, at: number): string =>
  at === 0 ? '' : text.slice(startOfLine(text, endOfLineBefore(text, at)), endOfLineBefore(text, at));

/** One key of an INI text: the entries that it has, and the edits that give it others. */
export class IniKey {
  /** Every entry that the program may take for this key. */
  readonly entries: IniEntry[] = [];
  /** The last entry of the key in another section whose keys count in this one too. */
  readonly shared?: IniEntry;
  /** Whether a header has the section's name in exactly the given spelling. */
  readonly hasExactHeader: boolean = false;

  /** The last header or entry of the section. */
  private readonly sectionEnd?: IniHeader | IniEntry;
  private readonly firstHeader?: IniHeader;
  private readonly indent: string;
  private readonly separator: string;

  constructor(
    private readonly text: string,
    private readonly dialect: IniDialect,
    private readonly section: string,
    private readonly key: string,
  ) {
    let [isInSection, isExact] = [this.isSection(''), section === ''];
    let [sectionIndent, fileIndent]: (string | undefined)[] = [];
    let separator = '=';
    const isShared = (name: string): boolean => dialect.sharedSections?.test(name) ?? false;
    for (const item of scanIni(text, dialect)) {
      if (item.kind === 'header') {
        [isInSection, isExact] = [this.isSection(item.section), readableText(item.section) === section];
        this.firstHeader ??= item;
        this.hasExactHeader ||= isExact;
      } else if (item.ambiguity === undefined) {
        fileIndent = item.indent;
        if (isInSection) sectionIndent = item.indent;
        if (item.separator !== '' && item.separator !== ':' && item.rest !== '') ({ separator } = item);
      }
      if (isExact || (isInSection && !this.hasExactHeader && section !== '')) this.sectionEnd = item;
      if (item.kind === 'header' || !this.isKey(item)) continue;
      if (isInSection) this.entries.push(item);
      else if (isShared(item.section)) this.shared = item;
    }
    // Defaults apply to the sections that exist, and a section for one path or host overrules all others.
    if (dialect.lastSharedWins ? !isShared(section) : section === '' || !this.sectionEnd) this.shared = undefined;
    const neighbour = this.sectionEnd?.kind === 'entry' ? '' : undefined;
    this.indent = sectionIndent ?? neighbour ?? (section === '' ? '' : (fileIndent ?? ''));
    this.separator = separator.replace(/\s+/g, ' ');
  }

  /** The shared entry, if it wins over whatever the key's own section says. */
  get overruling(): IniEntry | undefined {
    const { shared, dialect, section } = this;
    const own = (this.entries.at(-1) ?? this.sectionEnd)?.start ?? (section === '' ? 0 : Infinity);
    return dialect.lastSharedWins && shared && shared.start > own ? shared : undefined;
  }

  isSection(section: string): boolean {
    const { foldSection = String } = this.dialect;
    return foldSection(readableText(section)) === foldSection(this.section);
  }

  isKey({ key }: IniEntry): boolean {
    const { foldKey = String } = this.dialect;
    return (
      key.length === this.key.length && foldKey(readableText(key), this.section) === foldKey(this.key, this.section)
    );
  }

  /** The edits that turn some of the key's entries into the wanted ones. Those that are right stay where they are. */
  replace(entries: readonly IniEntry[], wanted: readonly WantedEntry[]): TextEdit[] {
    const edits: TextEdit[][] = [];
    let from = 0;
    let missing: WantedEntry[] = [];
    const fillUpTo = (to: number): void => {
      const unwanted = entries.slice(from, to);
      edits.push(unwanted.map((entry, index) => this.rewrite(entry, missing[index])));
      const added = missing.slice(unwanted.length);
      if (added.length > 0) edits.push([this.add(added, entries[to - 1], entries[to])]);
      [from, missing] = [to + 1, []];
    };
    for (const each of wanted) {
      const at = entries.findIndex((entry, index) => index >= from && each.isIn(entry));
      if (at < 0) missing.push(each);
      else fillUpTo(at);
    }
    fillUpTo(entries.length);
    return edits.flat();
  }

  private modelFrom(entry: IniEntry | undefined): EntryModel {
    if (!entry) return { indent: this.indent, key: this.key, separator: this.separator };
    const { indent, key, separator, rest } = entry;
    const lacksSpace = /^(?:\n|$)/.test(rest) && /(?::|\s=)$/.test(separator);
    return { indent, key, separator: lacksSpace ? `${separator} ` : separator || this.separator };
  }

  private rewrite(entry: IniEntry, wanted: WantedEntry | undefined): TextEdit {
    if (!wanted) return removingLines(entry);
    const written = wanted.write({ ...this.modelFrom(entry), replaced: entry });
    return replacing(entry.start, entry.end, written.replaceAll('\n', lineEndOf(this.text)));
  }

  /** Adds entries beside the key's others, or else at the end of its section. */
  private add(wanted: readonly WantedEntry[], previous: IniEntry | undefined, following: IniEntry | undefined) {
    const { text, section } = this;
    const sibling = previous ?? following ?? this.entries.at(-1);
    const lines = wanted.flatMap((each) => each.write(this.modelFrom(sibling)).split('\n'));
    if (following && !previous) return insertingLines(text, following.start, lines);
    const after = sibling ?? this.sectionEnd;
    if (after) return insertingLines(text, after.next, after.kind === 'entry' && after.isOpen ? ['', ...lines] : lines);
    if (section !== '') {
      const lastLine = text.slice(startOfLine(text, text.length)) || lineBefore(text, text.length);
      return insertingLines(text, text.length, [...(isBlank(lastLine) ? [] : ['']), `[${section}]`, ...lines]);
    }
    // A comment right above the first header is about its section.
    let at = this.firstHeader?.start ?? text.length;
    while (this.firstHeader && isComment(lineBefore(text, at))) at = startOfLine(text, endOfLineBefore(text, at));
    return insertingLines(text, at, lines);
  }
}
