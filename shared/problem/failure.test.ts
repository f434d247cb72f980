import { expect, test } from 'vitest';
import { LIMITS } from '../limits';
import { asFailure } from './failure';

test("a string that is too long to build is refused with the runtime's actual limit", async () => {
  const longest = 'x'.repeat(LIMITS.resultCharacters);
  const refusal = await Promise.resolve()
    .then(() => `${longest}x`)
    .catch(asFailure);
  expect(refusal.message).toContain(`limit of ${longest.length} characters`);
});
