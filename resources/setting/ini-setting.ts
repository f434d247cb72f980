import { failure } from '#shared/problem/failure';
import { refusal } from '#shared/problem/refusal';
import type { ItemEffect } from '#shared/run/change';
import { applyEdits } from '#shared/text/edit/text-edits';
import { readableText } from '#shared/text/stray-bytes';
import { equals, isList, type Value } from '#shared/value/value';
import { removalOf, type TextChange } from '../disk/text-change';
import { lineNumbers } from '../disk/text-lines';
import type { Actual } from '../kit/provider';
import type { IniDialect } from './ini-dialects';
import { commentsOf, DIALECT_HINT, entryFor, holds, textOf, valueOf } from './ini-entries';
import { IniKey } from './ini-key';
import { isBlank, scanIni, type IniEntry } from './ini-syntax';
import { newValue } from './new-value';
import type { SettingState } from './setting';

/** Validates the section and key, so that neither could be parsed back as a comment, a header or a value. */
function namesOf({ section = '', key }: SettingState, { name }: IniDialect): { section: string; key: string } {
  if (typeof key !== 'string') throw failure('invalid', "In INI the 'key' is text, and its section is 'section'.");
  if (/^[\s;#[]|[=\r\n]|\s(?:[;#]|$)/.test(key)) {
    throw failure('invalid', "An INI 'key' cannot hold '=' or a line break, or look like a comment or a header.");
  }
  if ((name === undefined || name === 'python') && /:(?:\s|$)/.test(key)) {
    throw failure('invalid', "An INI 'key' cannot hold ': ', which some programs take for its end.", {
      hint: "If only '=' ends a key in this file, as in smb.conf, set 'dialect' to 'plain'.",
    });
  }
  if (/[[\]]/.test(section)) throw failure('invalid', "An INI 'section' cannot hold brackets.");
  return { section: section.trim(), key };
}

/** The variables that a value of systemd's `Environment` sets. */
const variablesIn = (value: string | null): string[] => value?.match(/(?<=^|[\s"'])\w+(?==)/g) ?? [];

const isEmpty = ({ separator, rest }: IniEntry): boolean => separator !== '' && isBlank(rest);

/** An instance of Setting in the text of one INI file. */
export class IniSetting {
  private readonly dialect: IniDialect;
  private readonly section: string;
  private readonly name: string;
  private readonly key: IniKey;
  /** The entries that are this setting's. */
  private readonly own: readonly IniEntry[];
  /** Those that count: an empty value may have cleared the ones before it. */
  private readonly active: readonly IniEntry[];
  private readonly isListKey: boolean;

  constructor(
    private readonly text: string,
    private readonly desired: SettingState,
    dialect: IniDialect,
    private readonly path: string,
  ) {
    const { section, key } = namesOf(desired, dialect);
    // A document that names a key with a colon shows that a colon alone ends no key in this file.
    this.dialect = key.includes(':') && !dialect.name ? { ...dialect, separator: /=|:(?:\s|$)/ } : dialect;
    [this.section, this.name] = [section, key];
    this.key = new IniKey(text, this.dialect, section, key);
    this.isListKey = dialect.listKeys?.test(key) ?? false;
    const exact = dialect.name || this.isRemoval ? [] : this.key.entries.filter((entry) => this.isExact(entry));
    this.own = exact.length > 0 ? exact : this.key.entries;
    this.active = this.own.slice(this.clearedCount());
  }

  find(): Actual<SettingState> | undefined {
    const { own, active, dialect, desired } = this;
    const { value } = desired;
    const last = own.at(-1) ?? (this.isRemoval && !this.isListKey ? this.key.shared : undefined);
    if (!last) return isList(value) && value.length === 0 && !this.isRemoval ? { value } : undefined;
    const notInEffect = this.isRemoval ? undefined : (this.ambiguity() ?? this.whyOverruled());
    if (value !== undefined && !this.isRemoval && this.has(value)) return { value, notInEffect };
    if (isList(value) && !this.isRemoval) return { value: this.items(), notInEffect };
    const all = this.isRemoval ? own : this.isListKey ? active : [];
    return {
      value: all.length > 1 ? all.map((entry) => valueOf(entry, dialect)) : valueOf(last, dialect),
      notInEffect,
    };
  }

  change(): TextChange {
    const { path } = this;
    const refuse = (reason: string, hint?: string): Error =>
      refusal(`Cannot change '${this.name}' in '${path}'. ${reason}`, hint);
    const ambiguity = this.ambiguity();
    if (ambiguity !== undefined) throw refuse(ambiguity, this.dialect.name ? undefined : DIALECT_HINT);
    const overruled = this.whyOverruled();
    if (overruled !== undefined) {
      const mayInherit = this.dialect.name ? '' : " If sections do not inherit from it, set 'dialect' to 'plain'.";
      throw refuse(overruled, `Change or remove it there first.${mayInherit}`);
    }

    const value = this.isRemoval ? [] : newValue(this.desired, path);
    if (!isList(value) && this.isChoiceUnclear(value)) {
      throw refuse(
        `It has several values (line ${lineNumbers(this.active)}), and it is not clear which of them are to stay.`,
        "Give 'value' as an array of all that it is to have.",
      );
    }
    const entries = this.isRemoval ? this.own : isList(value) ? this.active : this.active.slice(-1);
    const wanted = this.textsOf(value).map((text) => entryFor(text, this.dialect));
    const edits = this.key.replace(entries, wanted);
    const text = applyEdits(this.text, edits);
    const disturbed = this.firstDisturbed(text);
    if (disturbed !== undefined) {
      throw refuse(`Line ${disturbed} could then be read as a part of another value.`, DIALECT_HINT);
    }

    const written = new Map(edits.map(({ range, text }) => [range.end > range.start ? range.start : -1, text]));
    const comments = entries.flatMap((entry) => {
      const isKept = (comment: string): boolean => written.get(entry.start)?.includes(comment.slice(1).trim()) ?? true;
      return commentsOf(entry, this.dialect).filter((comment) => !isKept(comment));
    });
    const lostComments = comments.map((comment, index) => removalOf('comment', this.nth(index), comment));
    return { text, losses: [...this.lostValues(value, entries), ...lostComments] };
  }

  /** For the text of a drop-in: the entry that replaces what earlier files give the key. A list is only added to. */
  findOverride(value: Value): { line: number; isSame: boolean } | undefined {
    const { own, key, dialect } = this;
    if (this.isListKey || isList(value)) {
      const clearing = dialect.clearsLists ? own.findLast(isEmpty) : undefined;
      if (clearing) return { line: clearing.number, isSame: this.has(value) };
      if (this.name !== 'Environment') return undefined;
      const texts = (isList(value) ? value : [value]).map(textOf);
      const variables = texts.flatMap(variablesIn);
      const again = own.findLast((entry) => variablesIn(valueOf(entry, dialect)).some((it) => variables.includes(it)));
      return again && { line: again.number, isSame: texts.some((text) => holds(again, text, dialect)) };
    }
    const last = key.overruling ?? own.at(-1) ?? key.shared;
    return last && { line: last.number, isSame: holds(last, textOf(value), dialect) };
  }

  private get isRemoval(): boolean {
    return this.desired._exist === false;
  }

  /** Whether an array is the lines of one value, rather than the values of a repeated key. */
  private get isListOfLines(): boolean {
    return this.dialect.listsAsLines ?? (this.active.length === 1 && this.active[0]?.form === 'indented');
  }

  private nth(index: number): string {
    return `${index + 1} of ${this.name}`;
  }

  private isExact({ section, key }: IniEntry): boolean {
    return readableText(section) === this.section && readableText(key) === this.name;
  }

  /** How many entries an empty value clears, with itself. None if the document gives an empty value of its own. */
  private clearedCount(): number {
    const { own, dialect } = this;
    const { value } = this.desired;
    const isRepeatable = own.length > 1 || (isList(value) && value.length === 0);
    const mayClear = dialect.name ? this.isListKey || isRepeatable : !this.isListKey && isRepeatable;
    if (!dialect.clearsLists || !mayClear || (isList(value) && value.map(textOf).includes(''))) return 0;
    return own.findLastIndex(isEmpty) + 1;
  }

  private items(): (string | null)[] {
    const values = this.active.map((entry) => valueOf(entry, this.dialect));
    if (!this.isListOfLines) return values;
    return values.flatMap((value) => value?.split('\n').filter((line) => line !== '') ?? [null]);
  }

  /** The text of each entry that the key is to have. */
  private textsOf(value: Value): (string | null)[] {
    if (!isList(value)) return [textOf(value)];
    const texts = value.map(textOf);
    if (!this.isListOfLines || texts.length === 0) return texts;
    if (texts.every((text) => text && !text.includes('\n'))) return [['', ...texts].join('\n')];
    throw failure('invalid', "Each item of this 'value' takes one line, so none can be empty or hold a line break.");
  }

  private has(value: Value): boolean {
    const { active, dialect } = this;
    if (isList(value)) {
      const texts = value.map(textOf);
      if (this.isListOfLines && active.length === 1 && equals(this.items(), texts)) return true;
      return active.length === texts.length && active.every((entry, at) => holds(entry, texts[at] ?? null, dialect));
    }
    const text = textOf(value);
    const last = this.own.at(-1);
    if (last && holds(last, text, dialect)) return true;
    const at = this.isListKey ? active.findLastIndex((entry) => holds(entry, text, dialect)) : -1;
    if (at < 0 || this.name !== 'Environment') return at >= 0;
    // systemd keeps all these values, but of one variable only the last.
    const later = new Set(active.slice(at + 1).flatMap((entry) => variablesIn(valueOf(entry, dialect))));
    return !variablesIn(text).some((variable) => later.has(variable));
  }

  /** A single value replaces the last of a repeated key, unless the key is a list or may be one that has the value. */
  private isChoiceUnclear(value: Value): boolean {
    const { active, dialect } = this;
    const mayBeList = !dialect.knowsAllLists && active.some((entry) => holds(entry, textOf(value), dialect));
    return active.length > 1 && (this.isListKey || mayBeList);
  }

  /** Why programs would not agree on what the key's entries are. */
  private ambiguity(): string | undefined {
    const { entries, hasExactHeader } = this.key;
    const reason = entries.find((entry) => entry.ambiguity !== undefined)?.ambiguity;
    const last = entries.at(-1);
    if (reason !== undefined || !last) return reason;
    if (this.dialect.listsAsLines && entries.length > 1 && !this.isRemoval && !isList(this.desired.value)) {
      return `It is repeated (line ${lineNumbers(entries)}), and by default Python refuses such a file.`;
    }
    if (this.dialect.name) return undefined;

    const colon = entries.find(({ separator, rest }) => separator === ':' && /^[^\s=]*\s*=/.test(rest));
    if (colon) return `The key on line ${colon.number} may end at its ':' or at its '='.`;
    const isMixed = entries.some(({ section, key }) => section !== last.section || key !== last.key);
    const isInOtherSection = hasExactHeader && readableText(last.section) !== this.section;
    const isOneSetting = !isMixed && !isInOtherSection;
    const isLastMeant = !this.isRemoval && !isList(this.desired.value) && this.isExact(last);
    if (isOneSetting || isLastMeant) return undefined;
    return `The file has it in spellings that differ by case (line ${lineNumbers(entries)}), which may be different settings.`;
  }

  /** Why the program would go by an entry of another section, whatever is done in this one. */
  private whyOverruled(): string | undefined {
    const { value } = this.desired;
    const other = this.isRemoval ? this.key.shared : this.key.overruling;
    if (!other || this.isListKey) return undefined;
    if (!this.isRemoval && (value === undefined || (!isList(value) && holds(other, textOf(value), this.dialect)))) {
      return undefined;
    }
    return `The program takes it from line ${other.number}, in [${readableText(other.section)}].`;
  }

  /** The line of the first entry or header that the edit would make ambiguous, or change without being asked to. */
  private firstDisturbed(edited: string): number | undefined {
    const { key, dialect } = this;
    function* othersIn(text: string) {
      let isInSection = key.isSection('');
      for (const item of scanIni(text, dialect)) {
        if (item.kind === 'header') isInSection = key.isSection(item.section);
        if (!isInSection || (item.kind === 'entry' && (!key.isKey(item) || item.ambiguity))) yield item;
      }
    }
    const others = othersIn(edited);
    for (const was of othersIn(this.text)) {
      const { value: now } = others.next();
      if (now?.kind !== was.kind || now.section !== was.section) return was.number;
      if (now.kind === 'header' || was.kind === 'header') continue;
      if (now.key !== was.key || (now.ambiguity !== undefined && was.ambiguity === undefined)) return was.number;
      if (now.rest !== was.rest) return was.number + was.rest.split('\n').length;
    }
    return others.next().value?.number;
  }

  /** The values of a repeated key, or the items of a list, that go. The change of a key's only value is no loss. */
  private lostValues(value: Value, replaced: readonly IniEntry[]): ItemEffect[] {
    const { own, dialect } = this;
    const isArray = isList(value) && !this.isRemoval;
    const texts = (isList(value) ? value : [value]).map(textOf);
    if (isArray && this.isListOfLines) {
      return this.items().flatMap((item, index) =>
        texts.includes(item) ? [] : removalOf('value', this.nth(index), item ?? undefined),
      );
    }
    if (!isArray && (this.isRemoval ? own : this.active).length <= 1) return [];
    const first = own.length - replaced.length;
    return replaced.flatMap((entry, index) =>
      texts.some((text) => holds(entry, text, dialect))
        ? []
        : removalOf('value', this.nth(first + index), valueOf(entry, dialect) ?? undefined),
    );
  }
}
