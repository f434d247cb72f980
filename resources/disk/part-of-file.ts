import type { Actual, Provider } from '../kit/provider';
import { effectsOnPath } from './effects';
import { resolvePath } from './paths';
import { editText, readText } from './text-file';

/** How a type finds and changes its part of a text. Both may throw a refusal, and get the path to name in it. */
export interface TextPart<State> {
  find(text: string, desired: State, path: string): Actual<State> | undefined;
  /** The text with the part as desired, which for `_exist: false` is without it. */
  change(text: string, desired: State, path: string): string;
}

/** The provider of a type that manages a part of a text file. A missing file is an empty one. */
export function partOfFile<State extends { readonly path: string }>(part: TextPart<State>): Provider<State> {
  const write: NonNullable<Provider<State>['remove']> = ({ desired }, host) => {
    const path = resolvePath(desired.path, host);
    return editText(path, host, (text) => part.change(text, desired, path));
  };
  return {
    async read(desired, host) {
      const path = resolvePath(desired.path, host);
      return part.find((await readText(path)) ?? '', desired, path);
    },
    async plan({ desired }, host) {
      const path = resolvePath(desired.path, host);
      return part.find(part.change((await readText(path)) ?? '', desired, path), desired, path);
    },
    write,
    remove: write,
    effects: ({ path }, host) => effectsOnPath({ path }, 'replace-file', host),
  };
}
