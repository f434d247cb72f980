import { refusal } from '#shared/problem/refusal';
import { quotedList } from '#shared/text/words';
import type { Host } from '../kit/built-in';
import type { Actual, FileProvider } from '../kit/provider';
import { resolvePath } from './paths';
import { lacksRightsTo } from './rights';
import { listLosses, type TextChange } from './text-change';
import { planText, readTextFile } from './text-file';
import type { TextFormat } from './text-format';

/** How a type finds and changes its part of a text file. Both may throw a `refusal`; `path` is for its message. */
export interface TextPart<State> {
  find(text: string, desired: State, path: string): Actual<State> | undefined;
  /** Returns the text with the part as desired, or with it removed for `_exist: false`. */
  change(text: string, desired: State, path: string): TextChange;
  /** How a revert merges the edit with later ones. By default, line by line. */
  format?(desired: State): TextFormat;
  /** The size of the largest file that is read, in bytes. */
  sizeLimit?(desired: State): number;
}

/** The provider of a type that manages a part of the text file at its `path`. A missing file is treated as empty. */
export function partOfFile<State extends { readonly path: string }>(part: TextPart<State>): FileProvider<State> {
  const readText = async (path: string, desired: State, host: Host): Promise<string> =>
    (await readTextFile(path, host, part.sizeLimit?.(desired)))?.text ?? '';
  return {
    async read(desired, host) {
      const path = resolvePath(desired.path, host);
      return part.find(await readText(path, desired, host), desired, path);
    },
    async planFiles({ desired, remainingWith }, host) {
      const path = resolvePath(desired.path, host);
      const { text, losses } = part.change(await readText(path, desired, host), desired, path);
      const state = part.find(text, desired, path);
      const remaining = remainingWith(state);
      if (remaining.length > 0) {
        throw refusal(`Cannot change '${path}': ${quotedList(remaining)} would not read back as it is given.`);
      }
      const written = await planText(path, text, host, part.format?.(desired));
      return { state, effects: [...written, ...listLosses(losses)] };
    },
    needsElevation: ({ path }, host) => lacksRightsTo({ path }, 'replace-file', host),
  };
}
