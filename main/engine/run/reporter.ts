import type { RunEvent } from '#shared/run/events';
import { isShown, type Log } from '#shared/run/log';
import { redactEvent } from '#shared/run/redact';
import type { Context } from '../context';

/** Emits a run's events. All of them pass through here, so this is where they are redacted. */
export class Reporter {
  constructor(
    private readonly context: Pick<Context, 'secrets' | 'traceLevel' | 'log'>,
    private readonly onEvent?: (event: RunEvent) => void,
  ) {}

  emit(event: RunEvent): void {
    this.onEvent?.(redactEvent(event, this.context.secrets));
  }

  /** A log whose messages become events of the instance with that key, or of the run. */
  logFor(key?: string): Log {
    if (!this.onEvent) return this.context.log;
    return (level, text) => {
      if (isShown(level, this.context.traceLevel)) this.emit({ kind: 'message', level, text, key });
    };
  }

  /** A reporter for a pass that is not shown. Its messages are dropped too: the real pass repeats them. */
  muted(): Reporter {
    return new Reporter({ ...this.context, log: () => undefined });
  }
}
