import { expect } from 'vitest';
import { Secret } from '#shared/value/secret';
import { describeBuiltIn } from '#testing/built-in';
import { file, runIn } from '#testing/run';
import { test } from '#testing/test';
import { echo } from './echo';

describeBuiltIn(echo, (test) => {
  test.for([[null], [1.5], [{ list: [1, ['a']], _exist: false }]])('%j comes back', async ([output], { resource }) => {
    expect(await resource.set({ output })).toMatchObject({ afterState: { output }, changedProperties: null });
    expect(await resource.export({ output, showSecrets: null })).toEqual([{ output }]);
  });

  test('secrets are masked at any depth', async ({ resource }) => {
    const output = { password: new Secret('walnut'), list: [{ secureString: 'literal' }] };
    expect(await resource.test({ output })).toMatchObject({
      actualState: { output: { password: '<secureValue>', list: ['<secureValue>'] } },
      inDesiredState: true,
    });
  });

  test('no input is an error', async ({ resource }) => {
    await expect(resource.get()).rejects.toThrow(/output/);
  });
});

// No manifest can ask the engine to show a secret, so this holds only for the module.
test('showSecrets shows the real value', async ({ folder }) => {
  const properties = { output: { secureObject: { a: 1 } }, showSecrets: true };
  const { printed } = await runIn(folder, 'get', { resources: [{ name: 'a', type: echo.type, properties }] });
  expect(printed.results[0].result.actualState).toEqual({ output: { a: 1 }, showSecrets: true });
});

test('a reference to an echoed secret gives the next resource the real value', async ({ folder }) => {
  const copy = file('key', `[reference(resourceId('${echo.type}', 'a')).output]`);
  const source = { name: 'a', type: echo.type, properties: { output: { secureString: 'walnut' } } };
  const { printed } = await runIn(folder, 'set', { resources: [source, copy] });
  expect(await folder.read('key')).toBe('walnut');
  expect(JSON.stringify(printed)).not.toContain('walnut');
});
