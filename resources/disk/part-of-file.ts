import { refusal } from '#shared/problem/refusal';
import type { ItemEffect, Permissions } from '#shared/run/change';
import { quotedList } from '#shared/text/words';
import type { Host } from '../kit/built-in';
import type { Actual, FileProvider } from '../kit/provider';
import { resolvePath } from './paths';
import { lacksRightsTo } from './rights';
import { readSystemFile, systemFile } from './system-file';
import { planText, readTextFile } from './text-file';
import type { TextFormat } from './text-format';

/** How a type finds and changes its part of a text file. Both may throw a `refusal`; `path` is for its message. */
export interface TextPart<State> {
  find(text: string, desired: State, path: string): Actual<State> | undefined;
  /** Returns the text with the part as desired, or with it removed for `_exist: false`. */
  change(text: string, desired: State, path: string): string;
  /** What else `change` removes or alters, which the document does not name. */
  losses?(text: string, desired: State, path: string): readonly ItemEffect[];
  /** How a revert merges the edit with later ones. By default, line by line. */
  format?(desired: State): TextFormat;
  /** The size of the largest file that is read, in bytes. */
  sizeLimit?(desired: State): number;
}

/** Builds the provider for a part of a file. A missing file is treated as empty. */
function providerOf<State>(
  part: TextPart<State>,
  locate: (desired: State, host: Host) => string | Promise<string>,
  ifNew?: Permissions,
): FileProvider<State> {
  const readText = async (path: string, desired: State, host: Host): Promise<string> =>
    (await readTextFile(path, host, part.sizeLimit?.(desired)))?.text ?? '';
  return {
    async read(desired, host) {
      const path = await locate(desired, host);
      return part.find(await readText(path, desired, host), desired, path);
    },
    async planFiles({ desired, remainingWith }, host) {
      const path = await locate(desired, host);
      const before = await readText(path, desired, host);
      const text = part.change(before, desired, path);
      const state = part.find(text, desired, path);
      const remaining = remainingWith(state);
      if (remaining.length > 0) {
        throw refusal(`Cannot change '${path}': ${quotedList(remaining)} would not read back as it is given.`);
      }
      const written = await planText(path, text, host, { ifNew, format: part.format?.(desired) });
      return { state, effects: [...written, ...(part.losses?.(before, desired, path) ?? [])] };
    },
    needsElevation: async (desired, host) => lacksRightsTo({ path: await locate(desired, host) }, 'replace-file', host),
  };
}

/** The provider of a type that manages a part of the text file at its `path`. */
export const partOfFile = <State extends { readonly path: string }>(part: TextPart<State>): FileProvider<State> =>
  providerOf(part, ({ path }, host) => resolvePath(path, host));

interface Database<State> extends TextPart<State> {
  /** The database's path on the managed system. */
  pathOn(host: Host): string;
  entries(text: string): readonly Actual<State>[];
}

/** The provider of a type that manages one entry of a text database, on the running system or under a root. */
export const partOfSystemFile = <State>(database: Database<State>): FileProvider<State> => ({
  ...providerOf(database, (_desired, host) => systemFile(host, database.pathOn(host)), { mode: 0o644 }),
  list: async (host) => database.entries(await readSystemFile(host, database.pathOn(host))),
});
