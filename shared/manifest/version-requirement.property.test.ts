import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SEEDED } from '#testing/values';
import { Failure } from '../problem/failure';
import { parseRequirement, satisfies } from './version-requirement';

const PIECES = [...'=><~^*.,-+ |xv01é', '>=', '1.2', '1.2.3', '-rc.1', '2026-02-30', '9'.repeat(30)];
const text = fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 7 });

test('any text is either a requirement that can be checked against any version, or is refused with a reason', () => {
  const property = fc.property(text, text, (requirement, version) => {
    let outcome;
    try {
      outcome = satisfies(version, parseRequirement(requirement));
    } catch (error) {
      outcome = error;
    }
    expect(typeof outcome === 'boolean' || outcome instanceof Failure).toBe(true);
  });
  fc.assert(property, SEEDED);
});
