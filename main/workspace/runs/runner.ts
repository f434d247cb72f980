import type { Runner } from '../../engine/run/request';
import { runConfiguration } from '../../engine/run/run';

/** Adds something to every run without the engine having to know. */
export type RunDecorator = (run: Runner) => Runner;

export interface RunnerOptions {
  /** Who is asking, as the history records it. */
  readonly startedBy: 'console' | 'command-line' | 'mcp';
  /** Which runs go into the history. */
  readonly journal: 'all' | 'sets' | 'none';
}

function journalling({ startedBy, journal }: RunnerOptions): RunDecorator {
  return (run) => async (request, context) => {
    if (journal === 'none' || (journal === 'sets' && request.operation !== 'set')) return run(request, context);
    const { withJournal } = await import('../history/with-journal');
    return withJournal(run, startedBy)(request, context);
  };
}

/** How the console and the command line run a document: the engine's loop, with all that goes around it. */
export function createRunner(options: RunnerOptions): Runner {
  // The first is the outermost.
  const decorators: RunDecorator[] = [journalling(options)];
  return decorators.reduceRight((run, decorate) => decorate(run), runConfiguration);
}
