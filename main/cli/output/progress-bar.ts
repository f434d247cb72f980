import type { ProgressDisplay, Step } from './progress';
import { printableLine } from './style';
import type { Trace } from './trace';
import { cutToWidth } from './width';

/** The bar is drawn on this beat only, so a quick run shows none and a large one is not slowed by drawing. */
const BEAT_MS = 120;
const SPINNER = '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏';

/** One line that shows how far the run is, and the instance that has been running the longest. */
export function progressBar(trace: Trace): ProgressDisplay {
  const { style } = trace.channel;
  const startedAt = Date.now();
  const running = new Map<string, string>();
  let latest: Step | undefined;
  let frame = 0;

  const draw = (): void => {
    if (!latest) return;
    // A line that reached the last column would wrap, and could not be erased.
    const room = (trace.channel.columns ?? 80) - 1;
    const length = Math.min(24, Math.floor(room / 4));
    const filled = Math.floor((length * latest.completed) / latest.total);
    const [activity = latest.activity] = running.values();
    const seconds = Math.floor((Date.now() - startedAt) / 1000);
    const others = running.size > 1 ? ` and ${running.size - 1} more` : '';
    const words = `${latest.completed}/${latest.total}  ${seconds}s  ${printableLine(activity)}${others}`;
    const bar = style.cyan('━'.repeat(filled)) + style.dim('─'.repeat(length - filled));
    trace.showStatus(`${SPINNER.charAt(frame++ % SPINNER.length)} ${bar} ${cutToWidth(words, room - length - 3)}`);
  };
  const timer = setInterval(draw, BEAT_MS).unref();

  return {
    show(step) {
      latest = step;
      if (step.outcome) running.delete(step.instance.key);
      else running.set(step.instance.key, step.activity);
    },
    close() {
      clearInterval(timer);
      trace.showStatus('');
    },
  };
}
