import { join } from 'node:path';
import { storageFolders } from '#platform/folders';
import { StoredFile } from '#platform/stored-file';
import { retentionModel, type Retention } from '#shared/history/past-run';
import type { Environment } from '../../engine/context';
import { SecretPaths } from '../../engine/resource/secret-paths';
import { JournalFolder, kindOfJournal } from './journal-folder';

const isApply = (id: string): boolean => kindOfJournal(id) === 'set';

/** Where a user's runs are kept, and for how long. */
export class History {
  readonly journals: JournalFolder;
  readonly secretPaths: SecretPaths;
  readonly #settings: StoredFile<Retention>;

  constructor(env: Environment) {
    const { state, config } = storageFolders(env);
    this.journals = new JournalFolder(join(state, 'history'));
    this.secretPaths = new SecretPaths(env);
    this.#settings = new StoredFile(join(config, 'history.json'), { version: 1, model: retentionModel });
  }

  /** Fails if the file is damaged, since the default could remove runs that the user meant to keep. */
  async retention(): Promise<Retention> {
    return (await this.#settings.read()) ?? retentionModel.parse({});
  }

  /** Runs beyond the new limit are deleted only after the next run, so a mistyped limit can still be corrected. */
  async changeRetention(change: Partial<Retention>): Promise<Retention> {
    const { data } = await this.#settings.readOrSetAside();
    const retention = retentionModel.parse({
      runs: change.runs ?? data?.runs,
      snapshotMegabytes: change.snapshotMegabytes ?? data?.snapshotMegabytes,
    });
    await this.#settings.write(retention);
    return retention;
  }

  /** Deletes the oldest journals beyond the limit. Applies and other runs are counted separately. */
  prune(latest: string, { runs }: Retention): Promise<void> {
    return this.journals.prune(runs - 1, (id) => id !== latest && isApply(id) === isApply(latest));
  }
}
