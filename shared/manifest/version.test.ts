import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compareVersions } from './version';
import { parseRequirement, satisfies } from './version-requirement';

const ASCENDING = [
  ...['2026-02', '2026-02-30', '8.5.0.0', 'Spring', 'v9.0.0'],
  ...['2024-02-29', '2025-11-20-preview', '2025-11-20'],
  ...['0.0.1', '1.0.0-2', '1.0.0-11', '1.0.0-alpha', '1.0.0-alpha.1', '1.0.0-beta', '1.0.0', '1.9.0', '1.10.0'],
];

test('semantic versions rank above dates, and dates above any other text', () => {
  const shuffled = fc.shuffledSubarray(ASCENDING, { minLength: ASCENDING.length });
  fc.assert(
    fc.property(shuffled, (versions) => {
      expect(versions.toSorted(compareVersions)).toEqual(ASCENDING);
    }),
    { seed: 1, numRuns: 25 },
  );
});

test('build metadata does not rank a version', () => {
  expect(compareVersions('1.0.0+b7', '1.0.0+a1')).toBe(0);
});

test.each([
  ['=1.2.3', '1.2.3 1.2.3+b7', '1.2.4 1.2.3-rc.1'],
  ['= 1.2.*', '1.2.0 1.2.9', '1.1.9 1.3.0'],
  ['=1', '1.0.0 1.9.9', '2.0.0'],
  ['>1.2', '1.3.0', '1.2.9'],
  ['>1', '2.0.0', '1.9.9'],
  ['>=1.2', '1.2.0 9.0.0', '1.1.9 2.0.0-rc.1 2025-01-01 8.5.0.0'],
  ['<1.2', '1.1.9', '1.2.0'],
  ['<=1.2', '1.2.9', '1.3.0'],
  ['~1.2.3', '1.2.3 1.2.9', '1.2.2 1.3.0'],
  ['~1', '1.9.0', '2.0.0'],
  ['^1.2.3', '1.2.3 1.9.0', '1.2.2 2.0.0'],
  ['^0.2.3', '0.2.9', '0.3.0'],
  ['^0.0.3', '0.0.3', '0.0.4'],
  ['^0.0', '0.0.7', '0.1.0'],
  ['^0', '0.9.0', '1.0.0'],
  ['>=1.0.0, <2', '1.5.0', '2.0.0'],
  ['>=1.1.0-rc.1', '1.1.0-rc.2 1.2.0', '1.1.0-beta 1.2.0-rc.1'],
  ['2025-11-20', '2025-11-20', '2025-11-20-preview 2025-11-21'],
  ['Spring', 'Spring', 'spring'],
])('%s takes %s and refuses %s', (text, taken, refused) => {
  const versions = `${taken} ${refused}`.split(' ');
  expect(versions.filter((version) => satisfies(version, parseRequirement(text)))).toEqual(taken.split(' '));
});

test.each([
  ['1.2.3', "'=1.2.3'"],
  ['1.*', 'needs an operator'],
  ['>=1, 2', 'needs an operator'],
  ['>=1.0.0 <2.0.0', 'commas'],
  ['^1 || ^2', '||'],
  ['>=1.0.0 - 2.0.0', 'hyphen'],
  ['^1.x', "'x' is not a wildcard"],
  ['*', 'major version'],
  ['=1.2.3+b7', 'build metadata'],
  ['=1.2-rc.1', 'is not an operator followed by a version'],
  ['=1.*.3', 'is not an operator followed by a version'],
  ['>=1,', 'a comparator is missing'],
  ['', 'a comparator is missing'],
])("the requirement '%s' is refused with the reason", (text, reason) => {
  expect(() => parseRequirement(text)).toThrow(reason);
});
