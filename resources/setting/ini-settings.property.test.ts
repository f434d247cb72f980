import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SEEDED } from '#testing/values';
import { iniSettings } from './ini-settings';

const textOf = (pieces, maxLength) => fc.string({ unit: fc.constantFrom(...pieces), maxLength });
const INLINE = ['k', 'K', 'a', 'é', '=', ' = ', ':', ': ', ' ', '\t', ';', '#', '"', "'", '[', ']'];
const file = textOf([...INLINE, '\n', '\n', '\r\n', '\n[s]\n', '\n[t]\n', '\nk=', '\nother=1\n'], 14);
const value = textOf(INLINE, 5).filter((text) => text === text.trim() || !(text.includes('"') && text.includes("'")));
const section = fc.constantFrom(undefined, 's');

/** Only a file with an indented line may be refused. */
function changed(text, desired) {
  try {
    return iniSettings.change(text, desired, '');
  } catch (error) {
    fc.pre(!(/^[ \t]/m.test(text) && error.message.includes('indented line')));
    throw error;
  }
}

test('whatever the file holds, a value that is set reads back, and no other key changes', () => {
  const property = fc.property(file, section, value, (before, section, value) => {
    const after = changed(before, { section, key: 'k', value });
    expect(iniSettings.find(after, { section, key: 'k', value }, '')).toEqual({ value });
    const other = { section, key: 'other' };
    expect(iniSettings.find(after, other, '')).toEqual(iniSettings.find(before, other, ''));
  });
  fc.assert(property, SEEDED);
});

test('whatever the file holds, a key that is removed is gone', () => {
  const property = fc.property(file, section, (before, section) => {
    const removal = { section, key: 'k', _exist: false };
    const after = changed(before.toLowerCase(), removal);
    expect(iniSettings.find(after, removal, '')).toBeUndefined();
  });
  fc.assert(property, SEEDED);
});
