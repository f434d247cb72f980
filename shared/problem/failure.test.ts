import { expect, test } from 'vitest';
import { LIMITS } from '../limits';
import { asFailure } from './failure';

test('a text that is too long to be made is refused with the very limit that the runtime has', async () => {
  const longest = 'x'.repeat(LIMITS.resultCharacters);
  const refusal = await Promise.resolve()
    .then(() => `${longest}x`)
    .catch(asFailure);
  expect(refusal.message).toContain(`limit of ${longest.length} characters`);
});
