// The lines of /etc/environment, read as pam_env reads them. It is not a shell, although scripts source the file too.
import { refusal } from '#shared/problem/refusal';
import { joinLines, splitLines, tableFormat } from '../disk/system-table';
import type { VariableState } from './environment-variable';

/** pam_env stops at a line that does not fit its buffer of 8,192 bytes. */
const LONGEST_LINE = 8190;

const ASSIGNMENT = /^([ \t]*(?:export )?)(\w+)(?:=(.*))?$/s;
const IGNORED = /^[ \t]*(?:#|\n|$)/;
const CONTINUED = /\\[ \t]*\n?$/;
/** What a shell takes for a comment. pam_env cuts a line at any `#`, even inside quotes. */
const SHELL_COMMENT = /^(?:[^"']|"[^"]*"|'[^']*')*?[ \t](#.*?)\r?\n?$/s;

/** A line, joined with those that a backslash continues it on. */
export interface Statement {
  /** The comments and blank lines in between are not among them. */
  readonly indexes: readonly number[];
  readonly index: number;
  /** Without its comment and line end. */
  readonly text: string;
}

export interface Assignment extends Statement {
  readonly lead: string;
  readonly name: string;
  /** Absent for a name alone, which unsets the variable. */
  readonly value?: string;
}

interface Reading {
  readonly statements: readonly Statement[];
  /** The statement or comment at which pam_env gives up. */
  readonly stop?: { readonly index: number; readonly cause: string };
}

export function readStatements(text: string): Reading {
  const statements: Statement[] = [];
  let stop: Reading['stop'];
  let open: Statement | undefined;
  for (const [index, line] of splitLines(text).entries()) {
    const { indexes, index: start, text: soFar } = open ?? { indexes: [], index, text: '' };
    if (Buffer.byteLength(soFar + line) > LONGEST_LINE + 1) stop ??= { index: start, cause: 'is too long' };
    if (IGNORED.test(line)) continue;
    const isContinued = !line.includes('#') && CONTINUED.test(line);
    const part = line.replace(isContinued ? CONTINUED : /[#\n].*/s, '');
    const statement = { indexes: [...indexes, index], index: start, text: soFar + part };
    if (!isContinued) statements.push(statement);
    open = isContinued ? statement : undefined;
  }
  if (!open) return { statements, stop };
  stop ??= { index: open.index, cause: 'is continued past the end of the file' };
  return { statements: [...statements, open], stop };
}

/** A quote at the start goes, and then one of either kind at the very end. Spaces and a carriage return stay. */
const unquoted = (written: string): string => written.replace(/^["'](.*?)["']?$/s, '$1');

export function assignmentsAmong(statements: readonly Statement[]): Assignment[] {
  return statements.flatMap((statement) => {
    const [, lead = '', name, written] = ASSIGNMENT.exec(statement.text) ?? [];
    return name === undefined ? [] : { ...statement, lead, name, value: written && unquoted(written) };
  });
}

export const assignmentsTo = (name: string, { statements }: Reading): Assignment[] =>
  assignmentsAmong(statements).filter((assignment) => assignment.name === name);

/** A value is written in a form that pam_env and a shell read alike. */
function quoted(name: string, value: string, old: Assignment | undefined): string {
  const cannot = `Cannot keep the value of '${name}' in /etc/environment`;
  if (value.includes('#')) throw refusal(`${cannot}: the system would cut it off at the '#'.`);
  const hadQuotes = old?.text.includes(`${name}="`) === true;
  if (!hadQuotes && /^[\w@%+=:,./-]+$/.test(value)) return value;
  if (!/["$`\\]/.test(value)) return `"${value}"`;
  if (!value.includes("'")) return `'${value}'`;
  throw refusal(`${cannot}: neither kind of quotes can hold it, and the file has no escapes.`);
}

/** A shell reads on to the closing quote, and pam_env does not, so it is unclear which lines are the value. */
function refuseOpenQuote(lines: readonly string[], { name, index, indexes }: Assignment, path: string): void {
  const written = indexes.map((at) => lines[at]).join('');
  const quote = /^[^=]*=(["'])(?!.*\1)/s.exec(written)?.[1];
  if (quote === undefined) return;
  const isClosing = (line: string): boolean => !IGNORED.test(line) && line.split(quote).length % 2 === 0;
  if (!lines.slice((indexes.at(-1) ?? index) + 1).some(isClosing)) return;
  throw refusal(
    `Cannot change '${name}': the quote on line ${index + 1} of '${path}' is closed on a later line.`,
    'pam_env reads only the first line of such a value. Put it on one line.',
  );
}

/** Replaces the lines of a statement. An empty replacement removes them. */
function replace(lines: string[], { index, indexes }: Statement, replacement: string): void {
  for (const at of indexes) lines[at] = at === index ? replacement : '';
}

/** New lines go where pam_env still reads them. */
const withAdded = (lines: readonly string[], added: readonly string[], { stop }: Reading): string =>
  joinLines(lines.toSpliced(stop?.index ?? lines.length, 0, ...added));

/** Changes the assignment that counts, which is the last. A removal takes them all. */
export function editVariable(text: string, { name, value, _exist }: VariableState, path: string): string {
  const [lines, reading] = [splitLines(text), readStatements(text)];
  const found = assignmentsTo(name, reading);
  const last = found.at(-1);
  for (const assignment of _exist === false ? found : found.slice(-1)) refuseOpenQuote(lines, assignment, path);
  if (_exist === false) {
    for (const assignment of found) replace(lines, assignment, '');
    return joinLines(lines);
  }

  const wanted = value ?? last?.value;
  if (wanted === undefined) throw refusal(`There is no variable '${name}', and a new one needs a 'value'.`);
  const assignment = `${last?.lead ?? ''}${name}=${quoted(name, wanted, last)}`;
  if (!last) return withAdded(lines, [`${assignment}\n`], reading);
  // After the value, a comment would add its spaces and the closing quote to it, so it moves to the line above.
  const written = last.indexes.map((at) => lines[at]).join('');
  const comment = SHELL_COMMENT.exec(written)?.[1];
  replace(
    lines,
    last,
    (comment === undefined ? '' : `${comment}\n`) + assignment + (written.endsWith('\n') ? '\n' : ''),
  );
  return joinLines(lines);
}

function readAssignments(text: string): Map<string, string[]> {
  const byName = new Map<string, string[]>();
  for (const { name, text: written } of assignmentsAmong(readStatements(text).statements)) {
    byName.set(name, [...(byName.get(name) ?? []), written]);
  }
  return byName;
}

function writeAssignments(text: string, name: string, wanted: readonly string[]): string {
  const [lines, reading] = [splitLines(text), readStatements(text)];
  // Only a comment keeps a backslash at the end from continuing the line.
  const lineOf = (statement: string): string => `${statement}${CONTINUED.test(statement) ? '#' : ''}\n`;
  const found = assignmentsTo(name, reading);
  for (const [at, assignment] of found.entries()) {
    const statement = wanted[at];
    if (statement !== assignment.text) replace(lines, assignment, statement === undefined ? '' : lineOf(statement));
  }
  const added = wanted.slice(found.length).map(lineOf);
  const end = found.at(-1)?.indexes.at(-1);
  return end === undefined ? withAdded(lines, added, reading) : joinLines(lines.toSpliced(end + 1, 0, ...added));
}

/** The assignments to each variable as they are written, in order. */
export const environmentFormat = tableFormat('environment', readAssignments, writeAssignments);
