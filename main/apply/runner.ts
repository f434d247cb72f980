import { runConfiguration } from '../engine/run/run';
import type { Order, OrderRunner, RunDecorator } from './order';

export interface RunnerOptions {
  /** Who is asking, as the history records it. */
  readonly startedBy: 'console' | 'command-line' | 'mcp' | 'fleet' | 'agent';
  /** Which runs go into the history. */
  readonly journal: 'all' | 'sets' | 'none';
}

/** A decorator is loaded only for an order that needs it, so that the command line starts fast. */
const when =
  (applies: (order: Order) => boolean, load: () => Promise<RunDecorator>): RunDecorator =>
  (run) =>
  async (order, context) =>
    (applies(order) ? (await load())(run) : run)(order, context);

const isSet = ({ operation }: Order): boolean => operation === 'set';
const hasReview = ({ operation, isSealed, reviewed }: Order): boolean =>
  operation === 'set' ? reviewed !== undefined : operation === 'preview' && isSealed === true;

/** How the console and the command line run a document: the engine's loop, with all that goes around it. */
export function createRunner({ startedBy, journal }: RunnerOptions): OrderRunner {
  // The first is the outermost.
  const decorators = [
    when(isSet, async () => (await import('./with-lock')).withLock),
    when(hasReview, async () => (await import('./with-review')).withReview),
    when(
      ({ elevation }) => elevation !== undefined,
      async () => (await import('./elevation/with-elevation')).withElevation,
    ),
    when(
      (order) => journal === 'all' || (journal === 'sets' && isSet(order)),
      async () => {
        const { withJournal } = await import('./history/with-journal');
        return (run) => withJournal(run, startedBy);
      },
    ),
  ];
  return decorators.reduceRight<OrderRunner>((run, decorate) => decorate(run), runConfiguration);
}
