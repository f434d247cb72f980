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

type Answer<Name extends keyof WorkerCalls> = Awaited<ReturnType<WorkerCalls[Name]>>;

/** Runs one of the calls of worker-calls.ts off the page's thread. Calls start in the order in which they are made. */
export async function ask<Name extends keyof WorkerCalls>(
  name: Name,
  input: Parameters<WorkerCalls[Name]>[0],
): Promise<Answer<Name>> {
  return (await caller.call(name, input)) as Answer<Name>;
}

/** Like `ask`, but after the signal it gives nothing, and a call that has not started yet is dropped. */
export async function askUnless<Name extends keyof WorkerCalls>(
  signal: AbortSignal,
  name: Name,
  input: Parameters<WorkerCalls[Name]>[0],
): Promise<Answer<Name> | undefined> {
  const answer = (await caller.call(name, input, { signal })) as Answer<Name> | undefined;
  return signal.aborted ? undefined : answer;
}
