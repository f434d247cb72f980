import { parentPort } from 'node:worker_threads';
import { handlerOf } from '../ipc/dispatcher';
import { Responder } from '../ipc/responder';
import { engineHandlers } from './handlers/all';
import type { EngineInput, ToEngine } from './protocol';
import { EngineSession } from './session';

// The entry of the engine's thread. The main process has already checked each call that arrives here.

const session = new EngineSession(process.env);
let hasCrashed = false;

const responder = new Responder(
  (name, envelope, task) => {
    const { input, settings } = envelope as EngineInput;
    return session.withTools(settings, task.signal, (tools) =>
      handlerOf(engineHandlers, name)?.(input, { ...task, ...tools }),
    );
  },
  (reply) => {
    // After a crash the callers must hear of that, and not of the cancellation that cleans up after it.
    if (!hasCrashed) parentPort?.postMessage(reply);
  },
);

function windUp(): Promise<void> {
  session.end();
  return responder.cancelAll();
}

parentPort?.on('message', (message: ToEngine) => {
  if (message.kind === 'stop') void windUp().then(() => process.exit());
  else responder.receive(message);
});

// A thread that simply died would leave the processes of its resources running.
process.once('uncaughtException', (error) => {
  hasCrashed = true;
  void windUp().then(() => {
    setImmediate(() => {
      throw error;
    });
  });
});
