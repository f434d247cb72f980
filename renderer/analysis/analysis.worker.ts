import '../without-eval';
import type { Reply, Request } from '#shared/ipc/messages';
import { asFailure } from '#shared/problem/failure';
import { workerCalls, type WorkerCalls } from './worker-calls';

async function answer({ id, name, input }: Request & { kind: 'call' }): Promise<Reply> {
  try {
    // `ask` has checked the name and the input against the same table.
    return { kind: 'result', id, output: await workerCalls[name as keyof WorkerCalls](input as never) };
  } catch (error) {
    const { kind, diagnostics } = asFailure(error);
    return { kind: 'failure', id, failure: kind, diagnostics };
  }
}

self.addEventListener('message', ({ data: request }: MessageEvent<Request>) => {
  if (request.kind === 'call') void answer(request).then((reply) => self.postMessage(reply));
});
