import { join } from 'node:path';
import type { StorageFolders } from '#platform/folders';
import { StoredFile } from '#platform/stored-file';
import { preferencesModel, type Preferences, type Recent } from '#shared/ipc/preferences';
import type { Diagnostic } from '#shared/problem/diagnostic';
import { asFailure } from '#shared/problem/failure';
import { anyValue } from '#shared/value/model';
import { toPlain } from '#shared/value/plain';

const MAX_RECENTS = 12;

const FORMAT = { version: 1, model: anyValue.transform((value): unknown => toPlain(value)).pipe(preferencesModel) };

type Listener = (now: Preferences, before: Preferences) => void;

/** The user's preferences: read once, held in memory, and written at each change. */
export class PreferenceStore {
  readonly #listeners = new Set<Listener>();
  #current: Preferences;

  private constructor(
    /** Absent if the file is unreadable or from a later version, so that it is never overwritten. */
    private readonly file: StoredFile<Preferences> | undefined,
    stored: Preferences | undefined,
    /** The problems in reading the file. If there are any, the defaults are in use. */
    readonly notices: readonly Diagnostic[],
  ) {
    this.#current = stored ?? preferencesModel.parse({});
  }

  /** Never fails: no state of the file may keep the console from starting. */
  static async load({ config }: StorageFolders): Promise<PreferenceStore> {
    const file = new StoredFile(join(config, 'preferences.json'), FORMAT);
    try {
      const { data, notice } = await file.readOrSetAside();
      return new PreferenceStore(file, data, notice ? [notice] : []);
    } catch (error) {
      const hint = 'Changes to the settings last only until you quit.';
      const notices = asFailure(error).diagnostics.map((problem) => ({ ...problem, hint }));
      return new PreferenceStore(undefined, undefined, notices);
    }
  }

  get current(): Preferences {
    return this.#current;
  }

  onChange(listener: Listener): void {
    this.#listeners.add(listener);
  }

  /** The change takes effect at once, even if it then cannot be written. */
  async update(change: Partial<Preferences>): Promise<void> {
    const before = this.#current;
    this.#current = { ...before, ...change };
    for (const listener of this.#listeners) listener(this.#current, before);
    await this.file?.write(this.#current);
  }

  addRecent(recent: Recent): Promise<void> {
    return this.update({ recents: [recent, ...this.#recentsWithout(recent.path)].slice(0, MAX_RECENTS) });
  }

  forgetRecent(path: string): Promise<void> {
    return this.update({ recents: this.#recentsWithout(path) });
  }

  #recentsWithout(path: string): Recent[] {
    return this.#current.recents.filter((recent) => recent.path !== path);
  }
}
