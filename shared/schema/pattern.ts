// The validator compiles patterns with the `u` flag, which refuses much that other engines take.

const TOKEN = /\\[pPu]\{[^}]*\}|\\k<\w+>|\\u\w{4}|\\x\w\w|\\.|\(\?P?<\w+>|\{\d+(?:,\d*)?\}|./gsu;
const MEANINGFUL_ESCAPE = /^\\[\dbBcdDfknpPrsStuvwWx]/;
const CLASS_ESCAPE = /^\\[dDsSwWpP]/;
const RESPELLED = new Map(Object.entries({ '\\A': '^', '\\z': '$', '\\Z': '$', '{': '\\{', '}': '\\}', ']': '\\]' }));
const IGNORE_CASE = /^(\^?)\(\?i\)/;

function compilePattern(pattern: string): RegExp | undefined {
  try {
    return new RegExp(pattern, 'u');
  } catch {
    return undefined;
  }
}

const literal = (character: string): string => `\\u{${(character.codePointAt(0) ?? 0).toString(16)}}`;
const withoutNeedlessEscape = (token: string): string =>
  token.length > 1 && token.startsWith('\\') && !MEANINGFUL_ESCAPE.test(token) ? literal(token.slice(1)) : token;
const isLetter = (token: string): boolean => /^[a-z]$/i.test(token);
const otherCase = (letter: string): string => (letter < 'a' ? letter.toLowerCase() : letter.toUpperCase());

function respellClass(tokens: readonly string[], ignoreCase: boolean): string {
  const besideClass = (at: number): boolean => [tokens[at - 1], tokens[at + 1]].some((t) => CLASS_ESCAPE.test(t ?? ''));
  const isPlainHyphen = (at: number): boolean => tokens[at] === '-' && (at === tokens.length - 1 || besideClass(at));
  const members = tokens.map((token, at) => (isPlainHyphen(at) ? '\\-' : withoutNeedlessEscape(token)));
  const letters = members.map((member) => (member.length === 1 ? member : ' ')).join('');
  const otherCases = ignoreCase ? (letters.match(/[a-z]-[a-z]|[A-Z]-[A-Z]|[a-zA-Z]/g) ?? []) : [];
  return `[${members.join('')}${otherCases.join('').replace(/[a-z]/gi, otherCase)}]`;
}

function respell(pattern: string): string {
  const ignoreCase = IGNORE_CASE.test(pattern);
  const tokens: string[] = pattern.replace(IGNORE_CASE, '$1').match(TOKEN) ?? [];
  let spelled = '';
  for (let token = tokens.shift(); token !== undefined; token = tokens.shift()) {
    if (token === '[' && tokens.includes(']')) {
      spelled += respellClass(tokens.splice(0, tokens.indexOf(']') + 1).slice(0, -1), ignoreCase);
    } else if (ignoreCase && isLetter(token)) {
      spelled += `[${token}${otherCase(token)}]`;
    } else {
      spelled += RESPELLED.get(token) ?? withoutNeedlessEscape(token).replace('(?P<', '(?<');
    }
  }
  return spelled;
}

/** Rewrites a pattern so that it compiles with the `u` flag. Returns `undefined` if that is not possible. */
export function unicodePattern(pattern: string): string | undefined {
  if (compilePattern(pattern)) return pattern;
  const spelled = respell(pattern);
  return compilePattern(spelled) ? spelled : undefined;
}
