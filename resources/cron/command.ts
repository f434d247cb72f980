// The command of a job, as the shell gets it and as a table holds it.
import { posix } from 'node:path';
import { readableText } from '#shared/text/stray-bytes';

/** Debian's cron is stricter than cronie and BusyBox, and also reads two backslashes as one. */
export type Dialect = 'debian' | 'other';

const COMMENT = /^((?:[^'"\\]|\\.|'[^']*'|"(?:[^"\\]|\\.)*")+?)([ \t]+#.*)$/s;

export const escapeCommand = (command: string, dialect: Dialect): string =>
  command.replace(/\\{2,}/g, (run) => (dialect === 'debian' ? run + run : run)).replaceAll('%', '\\%');

/**
 * Gives nothing for a text that `command` cannot express: cron passes all that follows an unescaped `%` to the command
 * as its input.
 */
export function unescapeCommand(written: string, dialect: Dialect): string | undefined {
  if (/(?<!\\)%|\\\\%/.test(written)) return undefined;
  return written.replace(dialect === 'debian' ? /\\([\\%])/g : /\\(%)/g, '$1');
}

/** Splits off a comment of the shell, with the spaces before it. */
export function splitComment(command: string): { code: string; comment: string } {
  const [, code = command, comment = ''] = COMMENT.exec(command) ?? [];
  return { code, comment };
}

/** A comment that someone added to the line does not make it another command. */
export const isSameCommand = (desired: string, actual: string): boolean =>
  [actual, splitComment(actual).code].map(readableText).includes(desired);

/** For recognising a job, whatever its spacing, escapes and comment. */
const wordsOf = (command: string): string[] =>
  splitComment(readableText(command))
    .code.replace(/\\+(?=[\\%])/g, '')
    .split(/[ \t]+/);

export const hasSameWords = (left: string, right: string): boolean =>
  wordsOf(left).join(' ') === wordsOf(right).join(' ');

/** Whether one command is the other with more words at its end, such as an option or a redirection. */
export function extendsOther(left: string, right: string): boolean {
  const [one, other] = [wordsOf(left), wordsOf(right)];
  return one.every((word, at) => at >= other.length || word === other[at]);
}

/** The variables that a command starts with are skipped, as one may hold a password. */
export function programOf(command: string): string {
  const rest = command.replace(/^(?:\w+=(?:"[^"]*"|'[^']*'|[^\s"'])*(?:\s+|$))+/, '');
  return posix.basename(/(?:^|\s)(\/[\w./+-]+)/.exec(rest)?.[1] ?? rest.split(/\s/, 1)[0] ?? '');
}
