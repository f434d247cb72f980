import { refusal } from '#shared/problem/refusal';
import { partOfSystemFile } from '../disk/part-of-file';
import { onlyOnLinux } from '../disk/system-file';
import { TextLines } from '../disk/text-lines';
import type { Provider } from '../kit/provider';
import type { VariableState } from './environment-variable';

const ASSIGNMENT = /^(\s*(?:export )?)([A-Za-z_]\w*)=([^#]*)/;

/** Reads as pam_env does: a value ends at `#`, and loses the quotes at its two ends. The last assignment counts. */
function assignmentsIn(lines: readonly string[]) {
  return lines.flatMap((line, index) => {
    const [, lead = '', name, written = ''] = ASSIGNMENT.exec(line) ?? [];
    const value = written.trimEnd().replace(/^["'](.*?)["']?$/, '$1');
    return name === undefined ? [] : [{ index, lead, name, value }];
  });
}

/** Scripts source this file too, so a value is written in a form that pam_env and a shell read alike. */
function quoted({ name, value }: VariableState): string {
  if (value === undefined) throw refusal(`There is no variable '${name}', and a new one needs a 'value'.`);
  const cannot = `Cannot keep the value of '${name}' in /etc/environment`;
  if (value.includes('#')) throw refusal(`${cannot}: the system would cut it off at the '#'.`);
  if (/^[\w@%+=:,./-]+$/.test(value)) return value;
  if (!/["$`\\]/.test(value)) return `"${value}"`;
  if (!value.includes("'")) return `'${value}'`;
  throw refusal(`${cannot}: neither kind of quotes can hold it, and the file has no escapes.`);
}

function change(text: string, desired: VariableState): string {
  const file = new TextLines(text);
  const found = assignmentsIn(file.lines).filter(({ name }) => name === desired.name);
  const last = found.at(-1);
  if (desired._exist === false) for (const { index } of found.toReversed()) file.splice(index, 1);
  else if (last) file.replace(last.index, `${last.lead}${desired.name}=${quoted(desired)}`);
  else file.splice(file.lines.length, 0, [`${desired.name}=${quoted(desired)}`]);
  return file.toString();
}

const variablesIn = (text: string): Map<string, VariableState> =>
  new Map(assignmentsIn(new TextLines(text).lines).map(({ name, value }) => [name, { name, value }]));

export const environmentFile: Provider<VariableState> = {
  whyUnavailable: onlyOnLinux('/etc/environment', "Microsoft's Registry resource is used if installed."),
  ...partOfSystemFile<VariableState>({
    pathOn: () => '/etc/environment',
    find: (text, { name }) => variablesIn(text).get(name),
    change,
    entries: (text) => [...variablesIn(text).values()],
  }),
};
