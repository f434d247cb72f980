import fc from 'fast-check';
import { encodeKeepingStrayBytes } from '#shared/text/stray-bytes';

const HEADERS = ['[user]', '[User]', '[safe]', '[remote "a b"]', '[remote  "q\\"x"]', '[Branch.Main]', '[safe] [user]'];
const KEYS = ['name', 'Name', 'directory', 'url', 'x-1'];
const WRITTEN_VALUES = [
  ...['', ' =', '=a', ' = b', '\t=\t/srv/a  ', ' = b ; why', ' = "a # b" # why', ' = one \\\n  two', ' = a\\\r\n'],
  ...[' = "" c', ' = a\\tb\\"\\\\', ' = caf\udce9', ' = é', ' = yes', ' = a  "b" c'],
];

const entry = fc.tuple(fc.constantFrom(...KEYS), fc.constantFrom(...WRITTEN_VALUES)).map((parts) => parts.join(''));
const header = fc.constantFrom(...HEADERS);
const line = fc.oneof(
  { weight: 6, arbitrary: fc.tuple(fc.constantFrom('', '\t', '    '), entry).map((parts) => parts.join('')) },
  { weight: 2, arbitrary: header },
  { weight: 1, arbitrary: fc.tuple(header, fc.oneof(entry, fc.constant('# note'))).map((parts) => parts.join(' ')) },
  { weight: 2, arbitrary: fc.constantFrom('', '  ', '# name = old', '\t; [user] na\udcefve \\') },
);

/** Valid git configuration, with all that people and editors do to it. Stray bytes are lone surrogates. */
export const gitConfigText = fc
  .record({
    mark: fc.constantFrom('', '', '\ufeff'),
    first: header,
    lines: fc.array(fc.tuple(fc.constantFrom('\n', '\n', '\r\n'), line), { maxLength: 12 }),
    end: fc.constantFrom('\n', '\r\n', '', '\n\tlast = open\\', '\n\tlast = open\\\n'),
  })
  .map(({ mark, first, lines, end }) => mark + first + lines.flat().join('') + end);

export const gitConfigBytes = gitConfigText.map(encodeKeepingStrayBytes);

export const gitSettingName = fc.constantFrom(
  'user.name',
  'safe.directory',
  'remote.a b.url',
  'remote.q"x.url',
  'new.key',
);
export const gitSettingValue = fc.constantFrom(
  'a',
  'b',
  '/srv/a',
  '',
  ' x ',
  'a;b#c',
  '"\\',
  'one\n\ttwo',
  'ü',
  'a[x]',
);
