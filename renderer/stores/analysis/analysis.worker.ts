import '../zod-without-eval';
import type { Reply, Request } from '#shared/ipc/messages';
import { asFailure } from '#shared/problem/failure';
import { workerCalls, type WorkerCalls } from './worker-calls';

type Call = Request & { kind: 'call' };

async function answer({ id, name, input }: Call): Promise<Reply> {
  try {
    // `ask` has checked the name and the input against the same table.
    return { kind: 'result', id, output: await workerCalls[name as keyof WorkerCalls](input as never) };
  } catch (error) {
    const { kind, diagnostics } = asFailure(error);
    return { kind: 'failure', id, failure: kind, diagnostics };
  }
}

const waiting = new Set<number>();
let lastTurn = Promise.resolve();

async function takeTurn(call: Call): Promise<void> {
  // The pause lets in the cancellations that later keystrokes have sent, so fast typing builds no queue.
  await new Promise((resolve) => setTimeout(resolve));
  if (waiting.delete(call.id)) self.postMessage(await answer(call));
}

self.addEventListener('message', ({ data: request }: MessageEvent<Request>) => {
  if (request.kind === 'call') {
    waiting.add(request.id);
    lastTurn = lastTurn.then(() => takeTurn(request)).catch(reportError);
  } else if (waiting.delete(request.id)) {
    self.postMessage({ kind: 'result', id: request.id, output: undefined } satisfies Reply);
  }
});
