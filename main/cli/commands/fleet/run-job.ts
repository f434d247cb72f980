import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { text as readAll } from 'node:stream/consumers';
import { withoutResult } from '#shared/fleet/report';
import { isDrift } from '#shared/fleet/summary';
import type { RunEvent } from '#shared/run/events';
import { viewOf } from '#shared/run/run-view';
import { formatJson } from '#shared/value/json';
import { toValue } from '#shared/value/plain';
import { readJob } from '../../../fleet/push/job';
import { runJob, withPrivateFolder } from '../../../fleet/push/run-job';
import { EXIT } from '../../exit-code';
import { runText } from '../../output/run-text';
import { PLAIN } from '../../output/style';
import { defineCommand } from '../../parsing/command';
import { text } from '../../parsing/options';

const POLL_MS = 200;

async function whileExists<Result>(path: string | undefined, work: (signal: AbortSignal) => Promise<Result>) {
  const gone = new AbortController();
  if (path === undefined) return work(gone.signal);
  const check = (): void => {
    if (!existsSync(path)) gone.abort();
  };
  const timer = setInterval(check, POLL_MS);
  check();
  try {
    return await work(gone.signal);
  } finally {
    clearInterval(timer);
    await rm(path, { force: true });
  }
}

export const command = defineCommand({
  details: `It prints the events of the run as JSON Lines, and the plan on stderr. After drift it exits with ${EXIT.drift}.`,
  options: { sentinel: text('--while-exists <path>', 'Stop the run if this file goes, and remove it at the end.') },
  async run({ sentinel }, { cliProcess, stdout, trace, newContext }) {
    const events: RunEvent[] = [];
    const { failure } = await whileExists(sentinel, (signal) =>
      withPrivateFolder(async (root) => {
        const onEvent = (event: RunEvent): void => {
          events.push(event);
          // The folder has another name in each run. Without it, paths read as they do in the workspace.
          stdout.writeMessage(`${formatJson(toValue(withoutResult(event))).replaceAll(`${root}/`, '')}\n`);
        };
        return runJob(readJob(await readAll(cliProcess.stdin())), root, onEvent, await newContext(signal));
      }),
    );
    const view = viewOf(events);
    trace.writeLine(runText(view, PLAIN).trimEnd());
    if (failure) throw failure;
    return [...view.instances.values()].some(({ state }) => isDrift(state)) ? EXIT.drift : EXIT.success;
  },
});
