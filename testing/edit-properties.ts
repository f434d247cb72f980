import { readFile, rm } from 'node:fs/promises';
import fc from 'fast-check';
import { expect } from 'vitest';
import { cli } from './cli';
import type { Folder } from './folder';
import { HISTORY, instance } from './history';
import { documentText } from './run';

type Bytes = Buffer | string;

export interface EditCase {
  /** The file at first. Undefined if there is none. */
  readonly before: Bytes | undefined;
  /** The instance's properties. */
  readonly properties: object;
  /** The bytes of a version of the file that the instance does not manage. They must be the same after the set. */
  readonly unmanaged: (bytes: Buffer) => unknown;
  /** Somebody's later edit elsewhere in the file. It is made to the set's result, and to `before` for comparison. */
  readonly laterEdit: (bytes: Buffer) => Bytes;
  /** What must agree after the revert. By default, every byte. */
  readonly meaning?: (bytes: Buffer) => unknown;
}

interface Options {
  /** Such as `Line`. */
  readonly type: string;
  /** The file that the instances edit, within the test's folder. */
  readonly path: string;
  readonly cases: fc.Arbitrary<EditCase>;
  /** The system root, within the test's folder. */
  readonly root?: string;
  readonly env?: Record<string, string>;
  readonly seed?: number;
  readonly numRuns?: number;
}

/**
 * Holds a type to the rules for every edit of a file, through the command line: the rest of the file stays, a test then
 * passes, a second set changes nothing, and a revert takes back just that edit, before and after someone else's. A set
 * may be refused if it leaves the file alone, but most of the cases must lead to a change.
 */
export async function checkEditProperties(folder: Folder, options: Options) {
  const { type, path, cases, root, env, seed = 1, numRuns = 40 } = options;
  const dsc = (...args: string[]) => cli(folder, args, { env });
  const config = (...args: string[]) =>
    dsc('config', ...(root ? ['-r', folder.path(root)] : []), ...args, '-f', 'site.yaml');
  const read = () => readFile(folder.path(path)).catch(() => undefined);
  const write = (bytes?: Bytes) =>
    bytes === undefined ? rm(folder.path(path), { force: true }) : folder.write(path, bytes);
  const shown = (bytes?: Buffer) => bytes?.toString('latin1');
  const revert = async (id: string) => {
    const { exitCode, stderr } = await dsc('history', 'revert', id, '--apply', '--yes');
    expect([exitCode, stderr]).toEqual([0, expect.not.stringMatching(/Conflict|Not restored/)]);
  };
  let changes = 0;

  const property = fc.asyncProperty(cases, async ({ properties, unmanaged, laterEdit, meaning = shown, ...given }) => {
    const [before, empty] = [given.before === undefined ? undefined : Buffer.from(given.before), Buffer.alloc(0)];
    await rm(folder.path(HISTORY), { recursive: true, force: true });
    await write(before);
    await folder.write('site.yaml', documentText({ resources: [instance(type, 'It', properties)] }));

    const set = await config('set');
    const after = await read();
    if (set.exitCode !== 0) {
      expect(shown(after), set.stderr).toBe(shown(before));
      return;
    }
    expect(unmanaged(after ?? empty), 'the rest of the file stays').toEqual(unmanaged(before ?? empty));
    expect((await config('test', '--fail-on-drift')).exitCode, 'a test then passes').toBe(0);
    await config('set', '--no-history');
    expect(shown(await read()), 'a second set changes nothing').toBe(shown(after));
    if (shown(after) === shown(before)) return;
    changes++;

    const { id } = JSON.parse((await dsc('history', 'list')).stdout) as { id: string };
    await revert(id);
    expect(shown(await read()), 'a revert gives back every byte').toBe(shown(before));
    await write(laterEdit(after ?? empty));
    await revert(id);
    const expected = Buffer.from(laterEdit(before ?? empty));
    expect(meaning((await read()) ?? empty), 'a revert leaves just the later edit').toEqual(meaning(expected));
  });
  await fc.assert(property, { seed, numRuns });
  expect(changes, 'most cases change the file').toBeGreaterThan(numRuns / 2);
}
