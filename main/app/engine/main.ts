import { setTimeout as pause } from 'node:timers/promises';
import { messageOf } from '#shared/problem/failure';
import { handlerOf } from '../ipc/dispatcher';
import { Responder } from '../ipc/responder';
import { engineHandlers } from './handlers/all';
import { WIND_UP_MS, type EngineInput, type FromEngine, type ToEngine } from './protocol';
import { EngineSession } from './session';

// The entry of the engine's process. The main process has already checked each call that arrives here.

// This made Electron run as Node. A program that a resource starts must not inherit it.
delete process.env.ELECTRON_RUN_AS_NODE;

const session = new EngineSession(process.env);
let isWindingUp = false;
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
  if (isWindingUp) return;
  isWindingUp = true;
  session.end();
  // The console may no longer be there to end an engine that is stuck.
  await Promise.race([responder.cancelAll().then(() => lastPosted), pause(WIND_UP_MS)]);
  process.exit(hasCrashed ? 1 : 0);
}

/** Any end that the console has not asked for. As a mere cancellation, it would stop a watch without a word. */
function crash(cause: string): void {
  if (!hasCrashed) post({ kind: 'crash', cause });
  hasCrashed = true;
  void windUp();
}

process.on('message', (message: ToEngine) => {
  if (message.kind === 'stop') void windUp();
  // Nothing would cancel work that began now. The console fails the call when this process has gone.
  else if (!isWindingUp) responder.receive(message);
});

process.on('disconnect', () => void windUp());

for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => crash(`it was ended by ${signal}`));

process.on('uncaughtException', (error) => {
  console.error(error);
  crash(messageOf(error));
});
