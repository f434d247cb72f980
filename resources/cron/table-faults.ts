// Why cron ignores a whole table. It says so only in the system's log.
import { formatMode } from '#platform/files/permissions';
import type { FileNode, Permissions } from '#shared/run/change';
import { formatCount } from '#shared/text/words';
import { joinLines, splitLines } from '../disk/system-table';
import type { Dialect } from './command';
import { isBlank, isComment, variableOn } from './cron-table';
import { isTolerated, withSingleSpaces } from './schedule';

const LONGEST_COMMAND = 998;
/** 10,000, and the three lines of the header that `crontab` adds. */
const MOST_LINES = 10_003;
const WRITABLE_BY_OTHERS = 0o022;
const ENTRY = /^[ \t]*(@\S*|\S+(?:[ \t]+\S+){4})[ \t]*(.*?)\n?$/s;

export interface Fault {
  /** Continues "cron ignores the table: …". */
  readonly cause: string;
  /** What mends it, if anything does. `text` is `mendText`, with the removal of a byte-order mark. */
  readonly remedy?: 'text' | Permissions;
}

export interface TableRules {
  readonly dialect: Dialect;
  readonly hasUsers: boolean;
  readonly isUser: (name: string) => Promise<boolean>;
}

async function whyInvalid(line: string, { hasUsers, isUser }: TableRules): Promise<string | undefined> {
  const [, schedule = '', rest = ''] = ENTRY.exec(line) ?? [];
  if (/^\s*\w+\s*=\s*$/.test(line)) return 'sets a variable to nothing, which must be written as ""';
  if (!isTolerated(withSingleSpaces(schedule)))
    return 'is neither a variable with a value nor a job with a valid schedule';
  const [, user, command] = (hasUsers ? /^([^ \t]+)[ \t](.*)$/s.exec(rest) : ['', undefined, rest]) ?? [];
  if (command === undefined) return 'lacks a user or a command';
  if (user === undefined && command.startsWith('*')) return 'has a sixth time field';
  if (user !== undefined && !(await isUser(user))) return 'names a user who does not exist';
  return Buffer.byteLength(command) > LONGEST_COMMAND
    ? `has a command of more than ${LONGEST_COMMAND} bytes`
    : undefined;
}

const isBlankWithReturn = (line: string): boolean => isBlank(line) && line.includes('\r');

const lacksLineFeed = (line: string): boolean => !line.endsWith('\n') && !isBlank(line) && !isComment(line);

export async function findTextFaults(text: string, rules: TableRules): Promise<Fault[]> {
  const lines = splitLines(text);
  const faults: Fault[] = [];
  if (lacksLineFeed(lines.at(-1) ?? '')) faults.push({ cause: 'its last line has no line feed', remedy: 'text' });
  // The other crons skip a bad line, and run the rest.
  if (rules.dialect !== 'debian') return faults;

  if (lines.length > MOST_LINES) faults.push({ cause: `it has more than ${formatCount(MOST_LINES)} lines` });
  for (const [index, line] of lines.entries()) {
    if (isBlankWithReturn(line)) faults.push({ cause: `line ${index + 1} is only a carriage return`, remedy: 'text' });
    if (isBlank(line) || isComment(line) || variableOn(line) !== undefined) continue;
    const why = await whyInvalid(line, rules);
    if (why !== undefined) faults.push({ cause: `line ${index + 1} ${why}` });
  }
  return faults;
}

/** Changes only the line ends that make cron ignore the table. */
export function mendText(text: string, dialect: Dialect): string {
  const mend = (line: string): string => {
    if (dialect === 'debian' && isBlankWithReturn(line)) return line.replaceAll('\r', '');
    return lacksLineFeed(line) ? `${line}\n` : line;
  };
  return joinLines(splitLines(text).map(mend));
}

export interface TableFile {
  readonly node: FileNode;
  /** The link at the table's path, if it is one. */
  readonly link?: FileNode;
  /** Who may own it. The first is who should. */
  readonly owners: readonly number[];
}

export function findFileFaults({ node, link, owners }: TableFile, { dialect, hasUsers }: TableRules): Fault[] {
  const faults: Fault[] = [];
  if (link && !hasUsers) faults.push({ cause: "it is a symbolic link, which a user's table must not be" });
  else if (link && !owners.includes(link.uid)) faults.push({ cause: 'it is a symbolic link that root does not own' });
  if ((node.onDisk?.hardLinks ?? 1) > 1) faults.push({ cause: 'it has more than one hard link' });
  if (!owners.includes(node.uid)) {
    faults.push({ cause: `it is not owned by ${hasUsers ? 'root' : 'its user'}`, remedy: { uid: owners[0] } });
  }
  const mode = !hasUsers && dialect === 'debian' ? 0o600 : node.mode & ~WRITABLE_BY_OTHERS;
  if (node.mode !== mode) {
    faults.push({ cause: `its mode is ${formatMode(node.mode)}, and not ${formatMode(mode)}`, remedy: { mode } });
  }
  return faults;
}
