import type { Permissions } from '#shared/run/change';
import type { Host } from '../kit/built-in';
import type { Actual, FileProvider } from '../kit/provider';
import { resolvePath } from './paths';
import { lacksRightsTo } from './rights';
import { readSystemFile, systemFile } from './system-file';
import { planText, readText } from './text-file';

/** How a type finds and changes its part of a text file. Both may throw a `refusal`; `path` is for its message. */
export interface TextPart<State> {
  find(text: string, desired: State, path: string): Actual<State> | undefined;
  /** Returns the text with the part as desired, or with it removed for `_exist: false`. */
  change(text: string, desired: State, path: string): string;
}

/** Builds the provider for a part of a file. A missing file is treated as empty. */
function providerOf<State>(
  part: TextPart<State>,
  locate: (desired: State, host: Host) => string | Promise<string>,
  ifNew?: Permissions,
): FileProvider<State> {
  return {
    async read(desired, host) {
      const path = await locate(desired, host);
      return part.find((await readText(path, host)) ?? '', desired, path);
    },
    async planFiles({ desired }, host) {
      const path = await locate(desired, host);
      const text = part.change((await readText(path, host)) ?? '', desired, path);
      return { state: part.find(text, desired, path), effects: await planText(path, text, host, ifNew) };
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
