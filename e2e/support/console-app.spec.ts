import { expect, test } from './test';

test('calls into the main process succeed while it is busy and collecting garbage', async ({ launch }) => {
  const app = await launch({ args: ['--js-flags=--expose-gc'] });
  await app.evaluateInMain(() => {
    setInterval(() => {
      for (const end = Date.now() + 20; Date.now() < end;);
      Reflect.get(globalThis, 'gc')();
    });
  });
  for (let call = 0; call < 10; call++) expect(await app.evaluateInMain((_, sent) => sent, call)).toBe(call);
  await expect(app.evaluateInMain(() => JSON.parse('{'))).rejects.toThrow('JSON');
});
