import { Caller } from '#shared/ipc/caller';
import type { Reply } from '#shared/ipc/messages';
import { failure } from '#shared/problem/failure';
import AnalysisWorker from './analysis.worker?worker';
import type { WorkerCalls } from './worker-calls';

const worker = new AnalysisWorker();
const caller = new Caller((request) => worker.postMessage(request));

worker.addEventListener('message', ({ data }: MessageEvent<Reply>) => caller.receive(data));
worker.addEventListener('error', ({ message }) =>
  caller.failAll(failure('failed', `The analysis stopped. ${message}`)),
);

type WorkerResult<Name extends keyof WorkerCalls> = Awaited<ReturnType<WorkerCalls[Name]>>;

/** Runs a call of worker-calls.ts in the analysis worker. Calls start in the order in which they are made. */
export async function callWorker<Name extends keyof WorkerCalls>(
  name: Name,
  input: Parameters<WorkerCalls[Name]>[0],
): Promise<WorkerResult<Name>> {
  return (await caller.call(name, input)) as WorkerResult<Name>;
}

/** Like `callWorker`, but returns undefined once the signal aborts. A call that has not started is dropped. */
export async function callWorkerWithSignal<Name extends keyof WorkerCalls>(
  signal: AbortSignal,
  name: Name,
  input: Parameters<WorkerCalls[Name]>[0],
): Promise<WorkerResult<Name> | undefined> {
  const result = (await caller.call(name, input, { signal })) as WorkerResult<Name> | undefined;
  return signal.aborted ? undefined : result;
}
