import fc from 'fast-check';
import { lineEndOf } from '#shared/text/edit/lines';
import { applyEdits, replacing } from '#shared/text/edit/text-edits';
import { decodeKeepingStrayBytes } from '#shared/text/stray-bytes';
import { checkEditProperties } from '#testing/edit-properties';
import { gitConfigBytes, gitSettingName, gitSettingValue } from '#testing/git-config-files';
import { test } from '#testing/test';
import { entriesIn, parseConfig } from './config-syntax';

const wanted = fc.oneof(
  fc.record({ value: gitSettingValue }),
  fc.record({ values: fc.array(gitSettingValue, { minLength: 1, maxLength: 3 }) }),
  fc.record({ value: gitSettingValue, membership: fc.constant('minimum') }),
  fc.constantFrom({ _exist: false }, { _exist: false, value: 'b', membership: 'minimum' }),
);

/** The lines without the setting, its headers and the spaces around them. The parser is checked against git elsewhere. */
function linesWithout(name: string, bytes: Buffer) {
  const text = decodeKeepingStrayBytes(bytes);
  const sections = parseConfig(text);
  const cuts = [
    ...entriesIn(sections).filter((entry) => entry.name === name),
    ...sections.filter(({ prefix }) => name.startsWith(prefix)).map((it) => ({ ...it, end: it.headerEnd })),
  ].map(({ start, end }) => replacing(start, end, '\0'));
  return applyEdits(text, cuts)
    .replace(/[ \t]*\0[ \t]*/g, '')
    .split(/\r?\n|^\ufeff/)
    .filter((line) => line.trim() !== '');
}

/** A setting of somebody else's, at the top of the file. */
function addSetting(bytes: Buffer) {
  const start = bytes.toString().startsWith('\ufeff') ? 3 : 0;
  const added = ['[later]', '\tedit = 1', ''].join(lineEndOf(bytes.toString()));
  return Buffer.concat([bytes.subarray(0, start), Buffer.from(added), bytes.subarray(start)]);
}

test('GitConfig changes only its setting, and a revert takes back only that', { timeout: 60_000 }, ({ folder }) =>
  checkEditProperties(folder, {
    type: 'GitConfig',
    path: '.gitconfig',
    cases: fc.tuple(gitConfigBytes, gitSettingName, wanted).map(([before, name, rest]) => ({
      before: Buffer.from(before),
      properties: { name, ...rest },
      unmanaged: (bytes) => linesWithout(name, bytes),
      laterEdit: addSetting,
    })),
  }),
);
