import { messageOf } from '#shared/problem/failure';
import { handlerOf } from '../ipc/dispatcher';
import { Responder } from '../ipc/responder';
import { engineHandlers } from './handlers/all';
import type { EngineInput, FromEngine, ToEngine } from './protocol';
import { EngineSession } from './session';

// The entry of the engine's process. The main process has already checked each call that arrives here.

// This made Electron run as Node. A program that a resource starts must not inherit it.
delete process.env.ELECTRON_RUN_AS_NODE;

const session = new EngineSession(process.env);
let hasCrashed = false;
let lastPosted = Promise.resolve();

/** If the console has gone, the message is dropped. */
function post(message: FromEngine): void {
  let onSent = (): void => undefined;
  const sent = new Promise<void>((resolve) => (onSent = resolve));
  // Outside the promise, so that the caller hears of a message that cannot be copied.
  process.send?.(message, undefined, undefined, () => onSent());
  lastPosted = sent;
}

const responder = new Responder(
  (name, envelope, task) => {
    const { input, settings } = envelope as EngineInput;
    return session.withTools(settings, task.signal, (tools) =>
      handlerOf(engineHandlers, name)?.(input, { ...task, ...tools }),
    );
  },
  (reply) => {
    // After a crash the callers must hear of that, and not of the cancellation that cleans up after it.
    if (!hasCrashed) post(reply);
  },
);

/** An engine that simply died would leave the processes of its resources running. */
async function windUp(): Promise<void> {
  session.end();
  await responder.cancelAll();
  await lastPosted;
  process.exit(hasCrashed ? 1 : 0);
}

process.on('message', (message: ToEngine) => {
  if (message.kind === 'stop') void windUp();
  else responder.receive(message);
});

for (const end of ['disconnect', 'SIGTERM', 'SIGHUP']) process.on(end, () => void windUp());

process.once('uncaughtException', (error) => {
  console.error(error);
  hasCrashed = true;
  post({ kind: 'crash', cause: messageOf(error) });
  void windUp();
});
