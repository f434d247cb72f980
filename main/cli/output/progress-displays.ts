import { randomUUID } from 'node:crypto';
import { summarize } from '#shared/problem/diagnostic';
import type { InstanceResult, PlannedInstance } from '#shared/run/events';
import { formatJson } from '#shared/value/json';
import { toMap } from '#shared/value/plain';
import { printable, printableLine } from './style';
import type { Trace } from './trace';
import { cutToWidth } from './width';

/** A top-level instance has started or, with an outcome, ended. */
export interface ProgressUpdate {
  readonly activity: string;
  readonly total: number;
  readonly completed: number;
  readonly instance: Pick<PlannedInstance, 'key' | 'name' | 'type'>;
  readonly outcome?: Pick<InstanceResult, 'result' | 'problems' | 'exitCode'>;
}

export interface ProgressDisplay {
  show(update: ProgressUpdate): void;
  close?(): void;
}

/** The bar is drawn on a timer only, so a quick run shows none and a large one is not slowed by drawing. */
const REDRAW_INTERVAL_MS = 120;
const SPINNER = '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏';

/** One line that shows how far the run is, and the instance that has been running the longest. */
export function progressBar(trace: Trace): ProgressDisplay {
  const { style } = trace.writer;
  const startedAt = Date.now();
  const running = new Map<string, string>();
  let latest: ProgressUpdate | undefined;
  let frame = 0;

  const draw = (): void => {
    if (!latest) return;
    // A line that reached the last column would wrap, and could not be erased.
    const room = (trace.writer.columns ?? 80) - 1;
    const length = Math.min(24, Math.floor(room / 4));
    const filled = Math.floor((length * latest.completed) / latest.total);
    const [activity = latest.activity] = running.values();
    const seconds = Math.floor((Date.now() - startedAt) / 1000);
    const others = running.size > 1 ? ` and ${running.size - 1} more` : '';
    const words = `${latest.completed}/${latest.total}  ${seconds}s  ${printableLine(activity)}${others}`;
    const bar = style.cyan('━'.repeat(filled)) + style.dim('─'.repeat(length - filled));
    trace.showStatus(`${SPINNER.charAt(frame++ % SPINNER.length)} ${bar} ${cutToWidth(words, room - length - 3)}`);
  };
  const timer = setInterval(draw, REDRAW_INTERVAL_MS).unref();

  return {
    show(update) {
      latest = update;
      if (update.outcome) running.delete(update.instance.key);
      else running.set(update.instance.key, update.activity);
    },
    close() {
      clearInterval(timer);
      trace.showStatus('');
    },
  };
}

const failureOf = ({ exitCode, problems }: Pick<InstanceResult, 'exitCode' | 'problems'>) =>
  exitCode === undefined ? undefined : { message: problems.map(summarize).join('\n'), exitCode };

/** A line of JSON for each update, in the form that callers of Microsoft's `dsc` read. */
export function progressLines(trace: Trace): ProgressDisplay {
  const id = randomUUID();
  return {
    show({ activity, total, completed, instance, outcome }) {
      const line = toMap({
        id,
        activity,
        totalItems: total,
        completedItems: completed,
        resourceName: instance.name,
        resourceType: instance.type,
        result: outcome?.result,
        failure: outcome && failureOf(outcome),
      });
      trace.writeLine(printable(formatJson(line)));
    },
  };
}
