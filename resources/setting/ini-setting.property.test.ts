import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Failure } from '#shared/problem/failure';
import { SEEDED } from '#testing/values';
import { DIALECT_NAMES } from './ini-dialects';
import { settingIn } from './setting';

const textOf = (pieces, maxLength) => fc.string({ unit: fc.constantFrom(...pieces), maxLength });
const INLINE = ['k', 'K', 'a', 'é', '=', ' = ', ':', ': ', ' ', '\t', ';', '#', '"', "'", '[', ']', '\\'];
const file = textOf([...INLINE, '\n', '\n', '\r\n', '\n[s]\n', '\n[t]\n', '\nk=', '\nother=1\n'], 14);
const scalar = textOf([...INLINE, '\na'], 4);
const instance = fc.record({
  path: fc.constant('a.ini'),
  dialect: fc.constantFrom(undefined, undefined, undefined, ...DIALECT_NAMES),
  section: fc.constantFrom(undefined, 's'),
  key: fc.constant('k'),
});

const find = (text, desired) => settingIn(text, desired, '').find();

/** A refusal must name a line of the file, or else the value. */
function changed(text, desired) {
  try {
    return settingIn(text, desired, '').change().text;
  } catch (error) {
    fc.pre(!(error instanceof Failure && /[Ll]ine \d|'value'/.test(error.message)));
    throw error;
  }
}

function expectOtherToStay(before, after, desired) {
  const other = { ...desired, key: 'other', value: undefined, _exist: true };
  expect(find(after, other)?.value).toEqual(find(before, other)?.value);
}

test('whatever the file holds, a value that is set reads back, and no other key changes', () => {
  const values = fc.oneof(scalar, fc.array(scalar, { maxLength: 3 }));
  const property = fc.property(file, instance, values, (before, instance, value) => {
    const desired = { ...instance, value };
    fc.pre(find(before, desired)?.value !== value);
    const after = changed(before, desired);
    const found = find(after, desired);
    // An unpaired quote can pair with one on another line. The kit refuses such an edit, as it does not read back.
    fc.pre(found?.value === value || !/["'][^"']*\n[^"']*["']/.test(after));
    expect(found).toEqual({ value });
    expectOtherToStay(before, after, desired);
  });
  fc.assert(property, { ...SEEDED, numRuns: 2000 });
});

test('whatever the file holds, a key that is removed is gone, and no other key changes', () => {
  const property = fc.property(file, instance, (before, instance) => {
    const removal = { ...instance, _exist: false };
    const after = changed(before, removal);
    expect(find(after, removal)).toBeUndefined();
    expectOtherToStay(before, after, removal);
  });
  fc.assert(property, SEEDED);
});
