import {
  isAlias,
  isMap,
  isScalar,
  isSeq,
  parseDocument,
  type Document,
  type Pair,
  type ParsedNode,
  type Scalar,
} from 'yaml';
import { LIMITS } from '../limits';
import type { Range } from '../problem/diagnostic';
import type { Path, Value } from '../value/value';
import { entryFinder, type Span, type Syntax, type SyntaxProblem } from './syntax';

/** Such digits are text, so that a file mode like 0640 keeps its meaning. */
const LEADING_ZERO = /^[-+]?0\d+$/;

/** A long string counts as several values. Otherwise its aliases could fill the memory without reaching the limit. */
const CHARACTERS_PER_VALUE = 64;

const REWORDED: Partial<Record<string, string>> = {
  MULTIPLE_DOCS: "The text holds more than one YAML document. Remove this '---', or move what follows to its own file.",
  TAB_AS_INDENT: 'YAML does not allow a tab as indentation. Use spaces.',
  BLOCK_AS_IMPLICIT_KEY: "A value that holds ': ' needs quotes, or else the next line is indented too far.",
  RESOURCE_EXHAUSTION: `Values nest deeper than the limit of ${LIMITS.valueDepth} levels.`,
};

const asSentence = (message: string): string =>
  /^Missing closing .quote/.test(message) ? 'The string has no closing quote.' : `${message.replace(/\.$/, '')}.`;

const NO_CONTENT = /^(?:---|\.\.\.)?(?:\s+#.*|\s*)$|^#/;

/** Templates and pasted snippets often end in a '---' that starts nothing. */
const isEmptyFrom = (text: string, offset: number): boolean =>
  text
    .slice(offset)
    .split(/[\r\n]/)
    .every((line) => NO_CONTENT.test(line));

export function yamlTreeOf(text: string): Document.Parsed {
  // The library does not take a lone CR for a line end. The swap keeps every offset.
  const document = parseDocument(text.replace(/\r(?!\n)/g, '\n'), {
    schema: 'core',
    merge: false,
    resolveKnownTags: false,
    intAsBigInt: true,
    uniqueKeys: false,
    prettyErrors: false,
  });
  document.errors = document.errors.filter(({ code, pos }) => code !== 'MULTIPLE_DOCS' || !isEmptyFrom(text, pos[0]));
  return document;
}

const rangeOf = ({ range: [start, end] }: ParsedNode): Range => ({ start, end });

export const yamlKeyText = (key: ParsedNode | null): string | undefined => (isScalar(key) ? key.source : undefined);

/** Common in text that was copied from a web page. YAML would read the no-break spaces as a part of the key. */
const isIndentedByNoBreakSpace = (key: ParsedNode): boolean =>
  isScalar(key) && key.type === 'PLAIN' && key.source.startsWith('\u00a0');

function scalarValue({ value, source, tag }: Scalar.Parsed): Value {
  if (typeof value === 'bigint') return !tag && LEADING_ZERO.test(source) ? source : value;
  if (typeof value === 'number') return Number.isFinite(value) ? value : source;
  return value === null || typeof value === 'boolean' ? value : source;
}

interface Anchored {
  readonly node: ParsedNode;
  readonly value: Value;
  readonly size: number;
  readonly height: number;
}

/** Builds the value. Aliases share their anchor's value, but count at full size since later steps traverse them. */
class YamlReader {
  readonly problems: SyntaxProblem[] = [];
  readonly aliasTargets = new Map<ParsedNode, ParsedNode>();
  private readonly anchors = new Map<string, Anchored>();
  private size = 0;
  private deepest = 0;
  private expansion = 0;

  read(node: ParsedNode | null, depth: number): Value {
    if (!node) return null;
    if (!node.anchor) return this.content(node, depth);
    const [sizeBefore, deepestBefore] = [this.size, this.deepest];
    this.deepest = depth;
    const value = this.content(node, depth);
    this.anchors.set(node.anchor, { node, value, size: this.size - sizeBefore, height: this.deepest - depth });
    this.deepest = Math.max(this.deepest, deepestBefore);
    return value;
  }

  private content(node: ParsedNode, depth: number): Value {
    if (isAlias(node)) return this.follow(node, node.source, depth);
    const size = isScalar(node) ? 1 + Math.floor(node.source.length / CHARACTERS_PER_VALUE) : 1;
    if (!this.count(node, size, depth)) return null;
    if (isScalar(node)) return scalarValue(node);
    if (isSeq(node)) return node.items.map((item) => this.read(item, depth + 1));
    const entries = new Map<string, Value>();
    for (const { key, value } of node.items) {
      const read = this.read(key, depth + 1);
      const name = yamlKeyText(key) ?? (typeof read === 'string' ? read : undefined);
      if (name === undefined)
        this.addProblem(key, 'A key must be text. A value that starts with a brace needs quotes.');
      else if (isIndentedByNoBreakSpace(key))
        this.addProblem(key, 'This line is indented with no-break spaces. Use ordinary ones.');
      else entries.set(name, this.read(value, depth + 1));
    }
    return entries;
  }

  private follow(alias: ParsedNode, name: string, depth: number): Value {
    const anchored = this.anchors.get(name);
    if (!anchored)
      return this.addProblem(alias, "No anchor of this name comes earlier. Text that starts with '*' needs quotes.");
    this.expansion += anchored.size;
    if (this.expansion > LIMITS.aliasExpansion) {
      return this.addProblem(alias, `Aliases expand to more than the limit of ${LIMITS.aliasExpansion} values.`);
    }
    this.aliasTargets.set(alias, anchored.node);
    return this.count(alias, anchored.size, depth + anchored.height) ? anchored.value : null;
  }

  private count(node: ParsedNode, size: number, depth: number): boolean {
    this.size += size;
    this.deepest = Math.max(this.deepest, depth);
    if (depth > LIMITS.valueDepth)
      this.addProblem(node, `Values nest deeper than the limit of ${LIMITS.valueDepth} levels.`);
    return depth <= LIMITS.valueDepth;
  }

  private addProblem(node: ParsedNode, message: string): null {
    this.problems.push({ message, range: rangeOf(node) });
    return null;
  }
}

const pairIn = entryFinder(({ key }: Pair<ParsedNode, ParsedNode | null>) => yamlKeyText(key));

function spanAt(root: ParsedNode | null, path: Path, aliasTargets: ReadonlyMap<ParsedNode, ParsedNode>): Span {
  let span: Span = { value: root ? rangeOf(root) : { start: 0, end: 0 } };
  let node: ParsedNode | null | undefined = root;
  for (const step of path) {
    const parent: ParsedNode | null | undefined = (node && aliasTargets.get(node)) ?? node;
    const pair: Pair<ParsedNode, ParsedNode | null> | undefined = isMap(parent)
      ? pairIn(parent.items, step)
      : undefined;
    node = isSeq(parent) && typeof step === 'number' ? parent.items[step] : (pair?.value ?? pair?.key);
    if (!node) break;
    span = { value: rangeOf(node), key: pair && rangeOf(pair.key) };
  }
  return span;
}

/** Recognises common mistakes on the first error's line, where the library's message would name only a consequence. */
function commonMistakeAt(text: string, offset: number, code: string): string | undefined {
  const start = offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;
  const end = text.indexOf('\n', offset);
  const line = text.slice(start, end < 0 ? undefined : end);
  if (line.startsWith('```')) return 'This line is a Markdown code fence. Remove it, and its partner.';
  if (line.includes(':\u00a0')) return 'A no-break space follows the colon. Use an ordinary one.';
  return code === 'BAD_INDENT' && /^ *\t/.test(line) ? REWORDED.TAB_AS_INDENT : undefined;
}

/** Reads YAML 1.2. */
export function readYamlSyntax(text: string, { contents, errors } = yamlTreeOf(text)): Syntax {
  const reader = new YamlReader();
  const value = contents ? reader.read(contents, 0) : undefined;
  const problems = errors.map(({ code, message, pos: [start, end] }, index) => ({
    message: (index === 0 ? commonMistakeAt(text, start, code) : undefined) ?? REWORDED[code] ?? asSentence(message),
    range: { start, end },
  }));
  return {
    format: 'yaml',
    value,
    problems: [...problems, ...reader.problems],
    spanAt: (path) => spanAt(contents, path, reader.aliasTargets),
  };
}
