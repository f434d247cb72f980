import { setTimeout as pause } from 'node:timers/promises';
import { exitNow } from '#platform/thread-pool';
import { messageOf } from '#shared/problem/failure';
import { handlerOf } from '../ipc/dispatcher';
import { Responder } from '../ipc/responder';
import { engineHandlers } from './handlers/all';
import { SHUTDOWN_TIMEOUT_MS, type EngineInput, type FromEngine, type ToEngine } from './protocol';
import { EngineSession } from './session';

// The entry of the engine's process. The main process has already checked each call that arrives here.

// These were for this process's own start. A program that a resource starts must not inherit them.
delete process.env.ELECTRON_RUN_AS_NODE;
delete process.env.UV_THREADPOOL_SIZE;

const session = new EngineSession(process.env);
let isShuttingDown = false;
let hasCrashed = false;
let lastPosted = Promise.resolve();

/** If the console has gone, the message is dropped. */
function post(message: FromEngine): void {
  let onSent = (): void => undefined;
  const sent = new Promise<void>((resolve) => (onSent = resolve));
  // Called outside the promise, so that a message that cannot be serialised throws to the caller.
  process.send?.(message, undefined, undefined, () => onSent());
  lastPosted = sent;
}

const responder = new Responder(
  (name, envelope, callContext) => {
    const { input, settings } = envelope as EngineInput;
    return session.withServices(settings, callContext.signal, (services) =>
      handlerOf(engineHandlers, name)?.(input, { ...callContext, ...services }),
    );
  },
  (reply) => {
    // After a crash, callers must get the crash as their error, and not the cancellation that follows it.
    if (!hasCrashed) post(reply);
  },
);

/** Cancels all calls before exiting, so that no resource's process is left running. */
async function shutdown(): Promise<void> {
  if (isShuttingDown) return;
  isShuttingDown = true;
  session.end();
  // Use a timeout of our own, as the console may have exited and cannot kill a stuck engine.
  await Promise.race([responder.cancelAll().then(() => lastPosted), pause(SHUTDOWN_TIMEOUT_MS)]);
  exitNow(hasCrashed ? 1 : 0);
}

/** Reports an exit that the console did not request. Reported as a cancellation, it would stop a watch silently. */
function crash(cause: string): void {
  if (!hasCrashed) post({ kind: 'crash', cause });
  hasCrashed = true;
  void shutdown();
}

process.on('message', (message: ToEngine) => {
  if (message.kind === 'stop') void shutdown();
  // Nothing would cancel work that began now. The console fails the call when this process has gone.
  else if (!isShuttingDown) responder.receive(message);
});

process.on('disconnect', () => void shutdown());

for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => crash(`it was ended by ${signal}`));

process.on('uncaughtException', (error) => {
  console.error(error);
  crash(messageOf(error));
});
