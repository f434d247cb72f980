import { failure, type Failure } from '../problem/failure';
import { compareNumbers, comparePrereleases, parseVersion, PRERELEASE, type SemanticVersion } from './version';

type Operator = '=' | '>' | '>=' | '<' | '<=' | '~' | '^';

interface Comparator {
  readonly operator: Operator;
  /** One to three numbers: the minor and the patch may be left open. */
  readonly numbers: readonly bigint[];
  readonly prerelease: readonly string[];
}

export interface Requirement {
  readonly text: string;
  /** Absent where the requirement is a date or other text, which matches only itself. */
  readonly comparators?: readonly Comparator[];
}

const OPERATOR = /^(?:[<>]=?|[=~^])/;
const NUMBER = '(?:0|[1-9]\\d*)';
const PARTIAL_VERSION = new RegExp(
  `^${NUMBER}(?:(?:\\.\\*){0,2}|\\.${NUMBER}(?:\\.\\*)?|(?:\\.${NUMBER}){2}(?:-${PRERELEASE})?)$`,
);

const MISTAKES: readonly (readonly [pattern: RegExp, cause: string, hint: string])[] = [
  [/\|\|/, "'||' is not supported", "Write one range, such as '>=1.2, <3'."],
  [/\s-\s/, 'ranges with a hyphen are not supported', "Write both bounds, such as '>=1.2, <=1.8'."],
  [/\S\s+[<>=~^]/, 'comparators are joined by commas, not by spaces', "Write it like '>=1.2, <2'."],
  [/\+/, 'build metadata has no place in it', "Leave out the '+' and what follows it."],
  [/^[<>=~^\s]*\*/, 'the major version cannot be a wildcard', 'Leave the requirement out to get the highest version.'],
  [/(^[<>=~^\s]*|\.)x(\.|$)/i, "'x' is not a wildcard", "Use '*', or leave the number out."],
];

function explain(part: string, text: string): Failure {
  const fail = (cause: string, hint: string): Failure =>
    failure('invalid', `The version requirement '${text}' is not valid: ${cause}.`, {
      code: 'invalid-requirement',
      hint,
    });
  const mistake = MISTAKES.find(([pattern]) => pattern.test(part));
  if (mistake) return fail(mistake[1], mistake[2]);
  if (PARTIAL_VERSION.test(part)) {
    return fail(
      `'${part}' needs an operator`,
      `Write '=${part}' for that version, or '^${part}' for any compatible one.`,
    );
  }
  const cause = part === '' ? 'a comparator is missing' : `'${part}' is not an operator followed by a version`;
  return fail(cause, "Write it like '=1.2.3', '^1.2' or '>=1.2, <2'.");
}

function parseComparator(part: string, text: string): Comparator {
  const operator = OPERATOR.exec(part)?.[0] as Operator | undefined;
  const version = part.slice(operator?.length).trimStart();
  if (!operator || !PARTIAL_VERSION.test(version)) throw explain(part, text);
  const [numbers = '', prerelease] = version.split(/-(.*)/);
  return {
    operator,
    numbers: numbers.replaceAll('.*', '').split('.').map(BigInt),
    prerelease: prerelease?.split('.') ?? [],
  };
}

/** Throws an `invalid` failure, with a hint on how to write what was probably meant. */
export function parseRequirement(text: string): Requirement {
  const trimmed = text.trim();
  const isRange =
    trimmed === '' || OPERATOR.test(trimmed) || /[*,]/.test(text) || parseVersion(trimmed).kind === 'semantic';
  return isRange ? { text, comparators: text.split(',').map((part) => parseComparator(part.trim(), text)) } : { text };
}

function holds({ operator, numbers, prerelease }: Comparator, version: SemanticVersion): boolean {
  const sharesFirst = (count: number): boolean =>
    numbers.slice(0, count).every((number, i) => number === version.numbers[i]);
  const order =
    compareNumbers(version.numbers.slice(0, numbers.length), numbers) ||
    (numbers.length === 3 ? comparePrereleases(version.prerelease, prerelease) : 0);
  // '=1.2' means the releases of 1.2, so it excludes their prereleases.
  const isEqual = order === 0 && (numbers.length === 3 || version.prerelease.length === 0);
  switch (operator) {
    case '=':
      return isEqual;
    case '>':
      return order > 0;
    case '>=':
      return order > 0 || isEqual;
    case '<':
      return order < 0;
    case '<=':
      return order < 0 || isEqual;
    case '~':
      return sharesFirst(2) && (order > 0 || isEqual);
    case '^':
      // Everything up to the first number that is not zero is fixed.
      return sharesFirst(numbers.findIndex((number) => number !== 0n) + 1 || 3) && order >= 0;
  }
}

/**
 * A requirement matches only versions of its own kind. A prerelease matches only if the requirement names a prerelease
 * of the same release.
 */
export function satisfies(versionText: string, { text, comparators }: Requirement): boolean {
  if (!comparators) return versionText === text;
  const version = parseVersion(versionText);
  if (version.kind !== 'semantic') return false;
  const allowsPrerelease = ({ numbers, prerelease }: Comparator): boolean =>
    prerelease.length > 0 && compareNumbers(numbers, version.numbers) === 0;
  if (version.prerelease.length > 0 && !comparators.some(allowsPrerelease)) return false;
  return comparators.every((comparator) => holds(comparator, version));
}
