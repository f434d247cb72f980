import { expect, test } from 'vitest';
import { z } from 'zod';
import { toMap, toPlain } from '#shared/value/plain';
import { defineResource } from './define-resource';
import { invoke } from './executable';
import { key, mayBeSecret, option } from './property';
import { whyNotUnderRoot } from './system-root';

function lamp(providers) {
  const logged = [];
  const type = defineResource({
    type: 'Test/Lamp',
    description: 'A lamp.',
    examples: [],
    properties: () => ({
      room: key(z.string()),
      colour: z.string().toLowerCase().optional(),
      codes: z.array(mayBeSecret(z.string())).optional(),
      slowly: option(z.boolean().optional()),
    }),
    providers,
  });
  const hostWith = (env) => ({
    env,
    cwd: '/',
    signal: new AbortController().signal,
    log: (...line) => logged.push(line),
  });
  const call = async (operation, input, env = {}) =>
    toPlain(await invoke(type, { operation, input: toMap(input), whatIf: false }, hostWith(env)));
  return { type, call, hostWith, logged };
}

const stuckAt = (state) => ({ read: async () => state, write: async () => undefined });

test('values are normalised before they are compared, and options and omissions never differ', async () => {
  const { call } = lamp([stuckAt({ colour: 'red', codes: [] })]);
  const [state, differences] = await call('test', { room: 'hall', colour: 'RED', slowly: true });
  expect([state, differences]).toEqual([{ room: 'hall', colour: 'red', codes: [] }, []]);
});

test('the first provider that applies is used, and with none the reasons are given', async () => {
  const running = { ...stuckAt({ colour: 'red' }), whyUnavailable: whyNotUnderRoot };
  const image = { DSC_SYSTEM_ROOT: '/image' };
  expect(await lamp([running, stuckAt({ colour: 'blue' })]).call('get', { room: '' }, image)).toMatchObject([
    { colour: 'blue' },
  ]);
  const { type, call, hostWith } = lamp([running]);
  expect(await type.whyUnavailable(hostWith({}))).toBeUndefined();
  expect(await type.whyUnavailable(hostWith(image))).toMatch(/system root '\/image'/);
  await expect(call('set', { room: '' }, image)).rejects.toThrow(/Test\/Lamp cannot be used here.*system root/);
});

test('a set fails if its test would still fail, and names what differs', async () => {
  const { call } = lamp([stuckAt({ colour: 'red' })]);
  await expect(call('set', { room: 'hall', colour: 'blue' })).rejects.toThrow("made, but 'colour' still differs.");
});

test('no engine is trusted to mask a secret, or the value that it replaces', async () => {
  const input = { room: 'hall', codes: ['plain', { secureString: 'new' }] };
  const [same] = await lamp([stuckAt({ codes: ['plain', 'new'] })]).call('get', input);
  const [other] = await lamp([stuckAt({ codes: ['old', 'plain'] })]).call('get', input);
  expect([same.codes, other.codes]).toEqual([['plain', '<secureValue>'], ['<secureValue>']]);
});
