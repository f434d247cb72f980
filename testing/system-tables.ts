import { execFile } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { promisify } from 'node:util';
import fc from 'fast-check';
import { expect } from 'vitest';
import type { TextFormat } from '#resources/disk/text-format';
import type { BuiltIn } from '#resources/kit/built-in';
import { itemEffectsOf } from '#shared/run/change';
import { describeItem } from '#shared/render/plan-notes';
import { toMap, toPlain } from '#shared/value/plain';
import type { Folder } from './folder';
import { SEEDED } from './values';

/** A type that is called directly under the system root `image`, for tables of cases that are too many to spawn. */
export function inImage(builtIn: BuiltIn, folder: Folder) {
  const logged: string[] = [];
  const host = {
    env: { DSC_SYSTEM_ROOT: folder.path('image') },
    cwd: folder.root,
    signal: new AbortController().signal,
    log: (_level, text) => logged.push(text),
  };
  return {
    logged,
    get: async (input: object) => toPlain(await builtIn.get(toMap(input), host)),
    passes: async (input: object) => (await builtIn.test(toMap(input), host)).inDesiredState,
    export: async () => toPlain(await builtIn.export(undefined, host)),
    plan: (input: object) => builtIn.plan(toMap(input), host),
    /** Gives the items of the plan, as it shows them. The kit fails the set if a test would not pass afterwards. */
    async set(input: object) {
      const change = await builtIn.plan(toMap(input), host);
      if (change.action !== 'none') await builtIn.apply(change, toMap(input), host);
      return itemEffectsOf(change).map((item) => `${item.action} ${describeItem(item)}`);
    },
    /** A file of the image, with a character for each byte. */
    bytesOf: (path: string) => readFile(folder.path('image', path), 'latin1'),
    write: (path: string, bytes: string) => folder.write(`image/${path}`, Buffer.from(bytes, 'latin1')),
  };
}

/** The UTF-8 byte-order mark, with a character for each byte. */
export const BOM = '\xef\xbb\xbf';

/**
 * Runs a shell script that sees these paths of the image in place of the system's. It has its own mounts, processes
 * and /run, and no network. Only root can do this.
 */
export async function runOnImage(folder: Folder, paths: readonly string[], script: string, ...args: string[]) {
  const mounts = paths.map((path) => `mount --bind "$PWD/image/${path}" "/${path}"`);
  const whole = ['set -e', 'mount -t tmpfs private /run', ...mounts, 'set +e', script].join('\n');
  const words = ['--mount', '--net', '--pid', '--fork', '--kill-child', 'sh', '-c', whole, 'sh', ...args];
  const env = { PATH: '/usr/sbin:/usr/bin:/sbin:/bin', LC_ALL: 'C' };
  return (
    await promisify(execFile)('unshare', words, { cwd: folder.root, env, timeout: 60_000, killSignal: 'SIGKILL' })
  ).stdout;
}

/** Every generated table has these two comments. A later edit goes between them, so its place is never in doubt. */
const [ABOVE, BELOW] = ['# above\n', '# below\n'];

/**
 * Tables of these entries, with a character for each byte. They have mixed line ends, blank lines, comments in two
 * encodings, and perhaps a byte-order mark or no last line end.
 */
export function awkwardTables(entry: fc.Arbitrary<string>): fc.Arbitrary<string> {
  const filler = fc.constantFrom('', ' \t', '# r\xe9sum\xe9', '  # caf\xc3\xa9');
  const line = fc.tuple(fc.oneof({ arbitrary: entry, weight: 3 }, filler), fc.constantFrom('\n', '\n', '\r\n'));
  const lines = fc.array(line, { maxLength: 4 }).map((all) => all.flat().join(''));
  return fc
    .tuple(fc.constantFrom('', '', '', BOM), lines, lines, fc.boolean())
    .map(
      ([mark, head, tail, isEnded]) => `${mark}${head}${ABOVE}${BELOW}${isEnded ? tail : tail.replace(/\r?\n$/, '')}`,
    );
}

export const toBytes = (table: string) => Buffer.from(table, 'latin1');

/** A byte-order mark that a set has removed does not come back into a file that was edited since. */
export const withoutMark = (bytes: Buffer) => bytes.toString('latin1').replace(BOM, '');

/** The lines of a table, each with its carriage return. The end that a last line may gain is not a part of it. */
export const linesIn = (bytes: Buffer) => withoutMark(bytes).match(/[^\n]+|(?<=^|\n)(?=\n)/g) ?? [];

/** Someone's later edit: a new line in the middle of a table. */
export const addingLine = (line: string) => (bytes: Buffer) =>
  toBytes(bytes.toString('latin1').replace(BELOW, `${line}\n${BELOW}`));

/** Holds a format to its contract: the data of any table can be written into any other, whole or one part at a time. */
export function checkFormat(format: TextFormat, tables: fc.Arbitrary<string>) {
  const texts = tables.map((table) => table.replace(BOM, ''));
  const property = fc.property(texts, texts, (text, other) => {
    const [own, data] = [format.read(text), format.read(other)];
    expect(format.read(format.write(text, [], data))).toEqual(data);
    for (const [key, values] of data) {
      expect(format.read(format.write(text, [key], values))).toEqual(new Map([...own, [key, values]]));
      if (own.get(key)?.length !== values.length) continue;
      const last = values.length - 1;
      expect(format.read(format.write(text, [key, last], values[last])).get(key)).toEqual(
        own.get(key).with(last, values[last]),
      );
    }
  });
  fc.assert(property, { ...SEEDED, numRuns: 200 });
}
