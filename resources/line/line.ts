import { z } from 'zod';
import { partOfFile } from '../disk/part-of-file';
import { pathText } from '../disk/paths';
import { defineResource } from '../kit/define-resource';
import { key, mayBeSecret, option, singleLine } from '../kit/property';
import type { Desired } from '../kit/provider';
import { changeBlock, findBlock, markerLines } from './marked-block';
import { revertLine } from './revert';
import { changeLine, findLine } from './single-line';

function compiles(source: string): boolean {
  try {
    return new RegExp(source) instanceof RegExp;
  } catch {
    return false;
  }
}

const pattern = () => z.string().min(1, 'must not be empty').refine(compiles, 'is not a valid regular expression');

const properties = () => ({
  path: key(pathText()).describe('The text file. It is created if it is missing.'),
  line: key(mayBeSecret(singleLine())).optional().describe('The whole line, exactly.'),
  pattern: key(pattern()).optional().describe('A regular expression for the line that is to be replaced or removed.'),
  matches: option(z.enum(['one', 'first', 'last', 'all']).default('one')).describe(
    "Which to replace when several lines match. 'one' refuses to choose, and 'all' leaves a single line for them all.",
  ),
  marker: key(singleLine().min(1, 'must not be empty'))
    .optional()
    .describe('The name of a block, which stands between the lines `# BEGIN name` and `# END name`.'),
  block: mayBeSecret(z.string())
    .overwrite((text) => text.replace(/\r\n?/g, '\n').replace(/(?<=[^\n])$/, '\n'))
    .optional()
    .describe('The lines between the markers.'),
  comment: option(singleLine().default('#')).describe(
    'What starts a comment in this file, for the lines of the markers.',
  ),
  after: option(pattern().optional()).describe('A new line or block goes after the last line that matches this.'),
  before: option(pattern().optional()).describe('A new line or block goes before the first line that matches this.'),
});
export type LineState = Desired<typeof properties>;

function validate(desired: LineState): string | undefined {
  const { marker, block, after, before } = desired;
  const isLine = (desired.line ?? desired.pattern) !== undefined;
  if (isLine && (marker ?? block) !== undefined) return "Give 'line' or 'pattern', or else 'marker' and 'block'.";
  if (!isLine && marker === undefined) return "Give a 'line', a 'pattern' or the 'marker' of a block.";
  if (after !== undefined && before !== undefined) return "Give either 'after' or 'before', not both.";
  const holdsMarker = block?.split('\n').some((each) => markerLines(desired).includes(each.trim()));
  return holdsMarker ? "The 'block' must not hold its own markers." : undefined;
}

export const line = defineResource({
  type: 'DscConsole/Line',
  description: 'Keeps a line, or a marked block of lines, in a text file.',
  tags: ['file', 'text', 'line', 'block'],
  remarks: [
    'The rest of the file stays byte for byte, with its encoding, line ends, mode and owner. What is new goes at the end, unless `after` or `before` finds a place. `_exist: false` removes every line that matches, or the block with its markers. The plan names each line that goes and that the document does not give. A file above the [size limit](limits.md) is refused.',
    'Patterns are JavaScript regular expressions, tried on each line without its end. The `line` is plain text: `$1` in it is not replaced. In a file that mixes encodings, a byte that is not UTF-8 is matched as Windows-1252.',
  ],
  examples: [
    {
      title: 'No root login',
      properties: { path: 'demo/sshd_config', pattern: '^#?PermitRootLogin ', line: 'PermitRootLogin no' },
    },
    {
      title: 'Proxy variables',
      properties: {
        path: 'demo/profile',
        marker: 'proxy',
        block: 'export http_proxy=http://proxy.example:3128\nexport no_proxy=localhost\n',
      },
    },
  ],
  properties,
  validate,
  pathProperties: { target: 'path' },
  revert: revertLine,
  providers: [
    partOfFile<LineState>({
      find: (text, desired, path) => (desired.marker === undefined ? findLine : findBlock)(text, desired, path),
      change: (text, desired, path) => (desired.marker === undefined ? changeLine : changeBlock)(text, desired, path),
    }),
  ],
});
