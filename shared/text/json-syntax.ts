import { createScanner, parseTree, printParseErrorCode, type Node, type ParseError } from 'jsonc-parser';
import { LIMITS } from '../limits';
import type { Range } from '../problem/diagnostic';
import { tryParseJson } from '../value/json';
import type { Path, Value } from '../value/value';
import { entryFinder, type Span, type Syntax, type SyntaxProblem } from './syntax';

const TOO_DEEP = `Values nest deeper than the limit of ${LIMITS.valueDepth} levels.`;

export const jsonTreeOf = (text: string, errors: ParseError[] = []): Node | undefined =>
  parseTree(text, errors, { allowTrailingComma: true });

const rangeOf = ({ offset, length }: Pick<Node, 'offset' | 'length'>): Range => ({
  start: offset,
  end: offset + length,
});

/** Turns a code such as `CommaExpected` into a sentence. */
const describe = ({ error }: ParseError): string =>
  `${printParseErrorCode(error).replace(/\B[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)}.`;

const propertyIn = entryFinder(({ children }: Node) => children?.[0]?.value);

function spanAt(root: Node | undefined, path: Path): Span {
  let span: Span = { value: root ? rangeOf(root) : { start: 0, end: 0 } };
  let node = root;
  for (const step of path) {
    const property = node?.type === 'object' && propertyIn(node.children ?? [], step);
    const [key, value] = property ? (property.children ?? []) : [];
    node = node?.type === 'array' && typeof step === 'number' ? node.children?.[step] : (value ?? key);
    if (!node) break;
    span = { value: rangeOf(node), key: key && rangeOf(key) };
  }
  return span;
}

function readTolerantly(text: string): Syntax {
  const errors: ParseError[] = [];
  const root = jsonTreeOf(text, errors);
  const problems: SyntaxProblem[] = errors.map((error) => ({ message: describe(error), range: rangeOf(error) }));

  const valueOf = (node: Node | undefined, depth: number): Value => {
    if (!node) return null;
    if (depth > LIMITS.valueDepth) throw new RangeError(TOO_DEEP);
    const children = node.children ?? [];
    if (node.type === 'array') return children.map((item) => valueOf(item, depth + 1));
    if (node.type === 'object') {
      return new Map(children.map(({ children: [key, item] = [] }) => [String(key?.value), valueOf(item, depth + 1)]));
    }
    if (node.type !== 'number') return node.value as string | boolean | null;
    const number = tryParseJson(text.slice(node.offset, node.offset + node.length));
    if (number === undefined) problems.push({ message: 'This is not a usable number.', range: rangeOf(node) });
    return number ?? null;
  };
  return { format: 'json', value: root && valueOf(root, 0), problems, spanAt: (path) => spanAt(root, path) };
}

/** The first bracket past the limit. The scanner keeps no stack, so it copes with any depth. */
function tooDeepAt(text: string): number {
  const scanner = createScanner(text, true);
  for (let depth = 0; depth <= LIMITS.valueDepth && scanner.getPosition() < text.length;) {
    scanner.scan();
    const character = text[scanner.getTokenOffset()];
    if (character === '[' || character === '{') depth++;
    if (character === ']' || character === '}') depth--;
  }
  return scanner.getTokenOffset();
}

/** Reads JSON that may hold comments and trailing commas. */
export function readJsonSyntax(text: string): Syntax {
  const value = tryParseJson(text);
  if (value !== undefined) {
    // Most texts are strict JSON and need no positions, so the tree is built lazily.
    let root: Node | undefined;
    return { format: 'json', value, problems: [], spanAt: (path) => spanAt((root ??= jsonTreeOf(text)), path) };
  }
  try {
    return readTolerantly(text);
  } catch (error) {
    // The library recurses, so very deep nesting ends in a RangeError too.
    if (!(error instanceof RangeError)) throw error;
    const range = rangeOf({ offset: tooDeepAt(text), length: 1 });
    return {
      format: 'json',
      value: undefined,
      problems: [{ message: TOO_DEEP, range }],
      spanAt: () => ({ value: range }),
    };
  }
}
