import type { Host } from '../kit/built-in';
import type { Actual, Provider } from '../kit/provider';
import { effectsOnSystemFile, readSystemFile, systemFile } from './system-file';
import { editText } from './text-file';

const READABLE_BY_ALL = 0o644;

interface Database<State> {
  /** Where it is on the system that is managed. */
  pathOn(host: Host): string;
  find(text: string, desired: State): Actual<State> | undefined;
  /** The text with the entry as desired, which for `_exist: false` is without it. It may throw a refusal. */
  change(text: string, desired: State): string;
  entries(text: string, host: Host): readonly Actual<State>[];
}

/** The provider of a type that manages one entry of a text database, on the running system or under a root. */
export function partOfSystemFile<State>(database: Database<State>): Provider<State> {
  const textOn = (host: Host): Promise<string> => readSystemFile(host, database.pathOn(host));
  const write: NonNullable<Provider<State>['remove']> = async ({ desired }, host) => {
    const path = await systemFile(host, database.pathOn(host));
    await editText(path, host, (text) => database.change(text, desired), READABLE_BY_ALL);
  };
  return {
    read: async (desired, host) => database.find(await textOn(host), desired),
    plan: async ({ desired }, host) => database.find(database.change(await textOn(host), desired), desired),
    write,
    remove: write,
    list: async (host) => database.entries(await textOn(host), host),
    effects: (_desired, host) => effectsOnSystemFile(host, database.pathOn(host)),
  };
}
