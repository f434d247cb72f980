import { expect } from 'vitest';
import { Secret } from '#shared/value/secret';
import { describeBuiltIn } from '#testing/built-in';
import { echo } from './echo';

describeBuiltIn(echo, (test) => {
  test.for([[null], [1.5], [{ list: [1, ['a']], _exist: false }]])('%j comes back', async ([output], { resource }) => {
    expect(await resource.set({ output })).toMatchObject({ afterState: { output }, changedProperties: null });
    expect(await resource.export({ output, showSecrets: null })).toEqual([{ output }]);
  });

  test('secrets are masked at any depth, unless they are asked for', async ({ resource }) => {
    const output = { password: new Secret('walnut'), list: [{ secureString: 'literal' }] };
    expect(await resource.test({ output })).toMatchObject({
      actualState: { output: { password: '<secureValue>', list: ['<secureValue>'] } },
      inDesiredState: true,
    });
    const shown = await resource.get({ output: { secureObject: { a: 1 } }, showSecrets: true });
    expect(shown).toEqual({ output: { a: 1 }, showSecrets: true });
  });

  test('no input is an error', async ({ resource }) => {
    await expect(resource.get()).rejects.toThrow(/output/);
  });
});
