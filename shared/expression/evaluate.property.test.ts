import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sampleScope } from '#testing/sample-scope';
import { openValue, SEEDED } from '#testing/values';
import { ExpressionError } from './error';
import { callFunction } from './evaluate';
import { builtInFunctions } from './functions/registry';

const TEXTS = ['', '{0:x}', '{', '10.0.0.0/31', '::/0', 'data:;base64,', '%ff', 'http://a/', '1e999', '\ud800', 'a/b'];
const argument = fc.oneof(
  openValue,
  fc.constantFrom(...TEXTS),
  fc.constantFrom(0n, -1n, 33n, 2n ** 63n - 1n, -(2n ** 63n)),
);

test('any function with any arguments returns a value or throws an ExpressionError', async () => {
  const name = fc.constantFrom(...builtInFunctions.keys());
  const property = fc.asyncProperty(name, fc.array(argument, { maxLength: 3 }), async (name, args) => {
    const outcome = await callFunction(name, args, sampleScope).catch((error) => error);
    expect(outcome).toBeDefined();
    if (outcome instanceof Error) expect(outcome).toBeInstanceOf(ExpressionError);
  });
  await fc.assert(property, SEEDED);
});
