import type { Folder } from './folder';

/** A manifest with the keys that every one needs. */
export const manifest = (type: string, keys: object = {}) => ({ $schema: 'any', type, version: '1.0.0', ...keys });

/** An operation that runs a line of sh. Further items of `args` arrive as `$1` and so on. */
export const shell = (script: string, ...args: unknown[]) => ({
  executable: 'sh',
  args: ['-c', script, 'sh', ...args],
});

/** An operation that prints each value on a line: a string as it is, and anything else as JSON. */
export const printing = (...lines: unknown[]) =>
  shell('printf "%s\\n" "$@"', ...lines.map((line) => (typeof line === 'string' ? line : JSON.stringify(line))));

export const writeJson = (folder: Folder, name: string, content: object) => folder.write(name, JSON.stringify(content));
