import '../zod-without-eval';
import type { Reply, Request } from '#shared/ipc/messages';
import { asFailure } from '#shared/problem/failure';
import { workerCalls, type WorkerCalls } from './worker-calls';

type CallRequest = Request & { kind: 'call' };

async function execute({ id, name, input }: CallRequest): Promise<Reply> {
  try {
    // The casts are safe: `callWorker` is typed against the same table.
    return { kind: 'result', id, output: await workerCalls[name as keyof WorkerCalls](input as never) };
  } catch (error) {
    const { kind, diagnostics } = asFailure(error);
    return { kind: 'failure', id, failure: kind, diagnostics };
  }
}

const waiting = new Set<number>();
let queue = Promise.resolve();

async function executeUnlessCancelled(call: CallRequest): Promise<void> {
  // Yield first, so that cancellations from later keystrokes arrive and obsolete calls are skipped.
  await new Promise((resolve) => setTimeout(resolve));
  if (waiting.delete(call.id)) self.postMessage(await execute(call));
}

self.addEventListener('message', ({ data: request }: MessageEvent<Request>) => {
  if (request.kind === 'call') {
    waiting.add(request.id);
    queue = queue.then(() => executeUnlessCancelled(request)).catch(reportError);
  } else if (waiting.delete(request.id)) {
    self.postMessage({ kind: 'result', id: request.id, output: undefined } satisfies Reply);
  }
});
