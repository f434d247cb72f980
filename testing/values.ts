import fc from 'fast-check';
import type { Value } from '#shared/value/value';

/** Pieces that mean something to a YAML or JSON reader. */
const SIGNIFICANT = [
  ...' \t\n\r"\'\\:-#&*!|>?%@`,[]{}~/0a',
  ...['\r\n', '  ', ': ', '- ', '---', '...', '<<', '//', '/*', '*/', '\u0000', '\u0085', '\u00a0', '\u2028', '\ufeff'],
  ...['null', 'true', 'yes', '0640', '0x1F', '0o7', '1e3', '1.0', '.inf', '.nan', '__proto__', 'é', '😀'],
];

export const trickyText = fc.oneof(
  fc.string({ unit: fc.constantFrom(...SIGNIFICANT), maxLength: 12 }),
  fc.string({ unit: 'binary', maxLength: 12 }),
);

/** Any value without secrets. */
export const openValue = fc.letrec<{ value: Value }>((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(
      fc.constantFrom(null, true, false),
      trickyText,
      fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }),
      fc.double({ noNaN: true, noDefaultInfinity: true }),
      fc.bigInt({ min: -(10n ** 22n), max: 10n ** 22n }).map(Number),
    ),
    fc.array(tie('value'), { maxLength: 4 }),
    fc.array(fc.tuple(trickyText, tie('value')), { maxLength: 4 }).map((entries) => new Map(entries)),
  ),
})).value;

export const SEEDED = { seed: 2026, numRuns: 500 };
