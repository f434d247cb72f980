import type { Runner } from '../../engine/run/request';
import { runConfiguration } from '../../engine/run/run';

/** Adds something to every run without the engine having to know. */
export type RunDecorator = (run: Runner) => Runner;

/** How the console and the command line run a document: the engine's loop, with all that goes around it. */
export function createRunner(): Runner {
  // The first is the outermost.
  const decorators: RunDecorator[] = [];
  return decorators.reduceRight((run, decorate) => decorate(run), runConfiguration);
}
