import { tokenize, unquoteString, type Token } from '../../expression/tokens';

/** A call whose closing parenthesis has not been typed yet. */
export interface OpenCall {
  readonly name: string;
  /** The argument that is being typed. */
  readonly position: number;
  /** By position, the arguments so far that are strings. */
  readonly strings: readonly (string | undefined)[];
}

export interface PartialExpression {
  readonly tokens: readonly Token[];
  /** Outermost first. */
  readonly calls: readonly OpenCall[];
  /** The start of the last closed call, which is what an accessor at the end would apply to. */
  readonly chainStart: number;
}

interface Opening {
  /** Absent for a bracket. */
  readonly name?: string;
  readonly start: number;
  position: number;
  readonly strings: (string | undefined)[];
}

/** Reads the start of an expression, up to the cursor. */
export function readPartial(typed: string): PartialExpression {
  const tokens = tokenize(typed);
  const open: Opening[] = [];
  let chainStart = 0;
  for (const [at, token] of tokens.entries()) {
    const [previous, innermost] = [tokens[at - 1], open.at(-1)];
    if (token.text === '(')
      open.push({ name: previous?.text, start: previous?.range.start ?? 0, position: 0, strings: [] });
    else if (token.text === '[') open.push({ start: chainStart, position: 0, strings: [] });
    else if (token.text === ')' || token.text === ']') chainStart = open.pop()?.start ?? 0;
    else if (innermost && token.text === ',') innermost.position++;
    else if (innermost && token.kind === 'string') innermost.strings[innermost.position] = unquoteString(token);
  }
  const calls = open.flatMap(({ name, position, strings }) =>
    name === undefined ? [] : [{ name, position, strings }],
  );
  return { tokens, calls, chainStart };
}
