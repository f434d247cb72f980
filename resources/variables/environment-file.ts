import { refusal } from '#shared/problem/refusal';
import type { ItemEffect } from '#shared/run/change';
import { readableText } from '#shared/text/stray-bytes';
import { lacksRightsToSystemFile, onlyOnLinux } from '../disk/system-file';
import {
  hasByteOrderMark,
  planTableEdit,
  readSystemTable,
  splitLines,
  whyUnreadable,
  type SystemTable,
} from '../disk/system-table';
import type { Host } from '../kit/built-in';
import type { Actual, FileProvider } from '../kit/provider';
import { assignmentsAmong, assignmentsTo, editVariable, environmentFormat, readStatements } from './assignments';
import type { VariableState } from './environment-variable';
import { ENVIRONMENT_FILE, readOverrides, whyOverruled, type Override } from './overrides';

function findVariable(table: SystemTable, name: string, overrides: readonly Override[]) {
  const { path, text } = table;
  const reading = readStatements(text);
  const last = assignmentsTo(name, reading).at(-1);
  if (last?.value === undefined) return undefined;

  const whyNotRead = (): string | undefined => {
    const { stop } = reading;
    if (stop && stop.index <= last.index)
      return `pam_env stops at line ${stop.index + 1} of '${path}', which ${stop.cause}.`;
    const isHidden = last.index === 0 && hasByteOrderMark(table);
    return isHidden ? `pam_env skips line 1 of '${path}', which starts with a byte-order mark.` : undefined;
  };
  const notInEffect = whyUnreadable(table) ?? whyNotRead() ?? whyOverruled(name, last.value, overrides);
  return { value: last.value, notInEffect };
}

/** Another file can overrule a value, but not that the variable is in this one. */
const overridesFor = async ({ value }: VariableState, host: Host): Promise<Override[]> =>
  value === undefined ? [] : readOverrides(host);

/** The state shows only the last assignment, and a removal takes the earlier ones too. */
function findLosses(text: string, { name, _exist }: VariableState): ItemEffect[] {
  const earlier = _exist === false ? assignmentsTo(name, readStatements(text)).slice(0, -1) : [];
  return earlier.map(({ value }) => ({
    kind: 'item',
    action: 'delete',
    noun: 'earlier value',
    name: `of ${name}`,
    before: value && readableText(value),
  }));
}

export const environmentFile: FileProvider<VariableState> = {
  whyUnavailable: onlyOnLinux(ENVIRONMENT_FILE, "Microsoft's Registry resource is used if installed."),

  read: async (desired, host) =>
    findVariable(await readSystemTable(host, ENVIRONMENT_FILE), desired.name, await overridesFor(desired, host)),

  async planFiles({ desired }, host) {
    const table = await readSystemTable(host, ENVIRONMENT_FILE);
    const text = editVariable(table.text, desired, table.path);
    // The mark stays, unless it would hide this variable or a line that has moved up.
    const top = assignmentsAmong(readStatements(text).statements).find(({ index }) => index === 0);
    const dropsByteOrderMark =
      hasByteOrderMark(table) &&
      top !== undefined &&
      (top.name === desired.name || splitLines(text)[0]?.trimEnd() !== splitLines(table.text)[0]?.trimEnd());

    const edited: SystemTable = { ...table, text, encoding: dropsByteOrderMark ? 'utf-8' : table.encoding };
    const state = findVariable(edited, desired.name, await overridesFor(desired, host));
    if (state?.notInEffect !== undefined) {
      throw refusal(`The variable '${desired.name}' would have no effect. ${state.notInEffect}`);
    }
    const written = await planTableEdit(table, { text, format: environmentFormat, dropsByteOrderMark }, host);
    return { state, effects: [...written, ...findLosses(table.text, desired)] };
  },

  async list(host) {
    const [table, overrides] = [await readSystemTable(host, ENVIRONMENT_FILE), await readOverrides(host)];
    const names = new Set(assignmentsAmong(readStatements(table.text).statements).map(({ name }) => name));
    return [...names].flatMap((name): Actual<VariableState>[] => {
      const found = /^\d/.test(name) ? undefined : findVariable(table, name, overrides);
      if (found?.notInEffect !== undefined)
        host.log('warn', `The variable '${name}' is left out. ${found.notInEffect}`);
      if (!found || found.notInEffect !== undefined) return [];
      // No document can give a value with a carriage return, so it gets what the line would mean without one.
      const meant =
        found.value.includes('\r') && findVariable({ ...table, text: table.text.replaceAll('\r', '') }, name, []);
      return [{ name, value: (meant || found).value }];
    });
  },

  needsElevation: (_desired, host) => lacksRightsToSystemFile(host, ENVIRONMENT_FILE),
};
