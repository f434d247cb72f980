import { once } from 'node:events';
import { expect } from 'vitest';
import { Caller } from '#shared/ipc/caller';
import { failure, Failure } from '#shared/problem/failure';
import { test } from '#testing/test';
import { OpenedPaths } from '../../workspace/files/opened-paths';
import { Dispatcher } from './dispatcher';
import { Responder } from './responder';

/** Both ends of a channel, with each message copied as it would be between processes. */
function connect(handleCall) {
  const responder = new Responder(handleCall, (reply) => caller.receive(structuredClone(reply)));
  const caller = new Caller((request) => responder.receive(structuredClone(request)));
  return caller;
}

test('progress arrives whole, in order and in batches, before the result', async () => {
  const numbers = Array.from({ length: 1001 }, (_, index) => BigInt(index));
  const batches = [];
  const caller = connect((_name, _input, { report }) => numbers.forEach(report));
  await caller.call('count', undefined, { onProgress: (batch) => batches.push(batch) });
  expect(batches.flat()).toEqual(numbers);
  expect(batches.length).toBeLessThan(10);
});

test('a failure crosses with its kind and its diagnostics', async () => {
  const thrown = failure('not-found', 'There is no such type.', { hint: 'Install it.' });
  const caught = await connect(() => Promise.reject(thrown))
    .call('find', undefined)
    .catch((error) => error);
  expect(caught).toBeInstanceOf(Failure);
  expect(caught).toMatchObject({ kind: 'not-found', diagnostics: thrown.diagnostics });
});

test('a result that cannot be sent is a failure, not a call that never ends', async () => {
  await expect(connect(() => Symbol('unsendable')).call('any', undefined)).rejects.toThrow('could not be cloned');
});

test('cancelling reaches the handler of that call alone', async () => {
  const signals = [];
  const caller = connect(async (_name, input, { signal }) => {
    signals.push(signal);
    await once(signal, 'abort');
    return input;
  });
  const controller = new AbortController();
  void caller.call('wait', 'other');
  const cancelled = caller.call('wait', 'mine', { signal: controller.signal });
  controller.abort();
  expect(await cancelled).toBe('mine');
  expect(signals.map(({ aborted }) => aborted)).toEqual([false, true]);
});

test.for([
  ['a name that the contract lacks', 'constructor', undefined, "There is no call 'constructor'"],
  ['an argument of the wrong type', 'run', { operation: 'get', text: 5 }, "'text' must be a string"],
  ['an argument that the contract lacks', 'run', { operation: 'get', text: '', systemRoot: '/' }, 'is not known'],
  ['a path that was never opened', 'run', { operation: 'get', text: '', path: '/srv/a.yaml' }, 'has not been opened'],
])('%s is refused before any handler runs', async ([, name, input, message]) => {
  const reached = [];
  const caller = connect(new Dispatcher({}, (asked) => reached.push(asked), new OpenedPaths()).handleCall);
  await expect(caller.call(name, input)).rejects.toThrow(message);
  expect(reached).toEqual([]);
});

test('only an apply counts as changing the machine, and only while it lasts', async () => {
  const dispatcher = new Dispatcher({}, () => dispatcher.isChangingMachine, new OpenedPaths());
  const during = (operation) => connect(dispatcher.handleCall).call('run', { operation, text: '' });
  expect([await during('preview'), await during('set'), dispatcher.isChangingMachine]).toEqual([false, true, false]);
});
