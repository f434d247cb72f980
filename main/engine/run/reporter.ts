import type { Diagnostic } from '#shared/problem/diagnostic';
import type { Outcome, RunEvent } from '#shared/state/events';
import { isShown, type Log } from '#shared/state/log';
import { mapEntries, type Value, type ValueMap } from '#shared/value/value';
import type { Context } from '../context';

/** The one way out of a run for its events, and so the one place that must strike secrets from them. */
export class Reporter {
  constructor(
    private readonly context: Pick<Context, 'secrets' | 'traceLevel' | 'log'>,
    private readonly onEvent?: (event: RunEvent) => void,
  ) {}

  emit(event: RunEvent): void {
    this.onEvent?.(this.scrubbed(event));
  }

  /** A log whose messages become events of the instance with that key, or of the run. */
  logFor(key?: string): Log {
    if (!this.onEvent) return this.context.log;
    return (level, text) => {
      if (isShown(level, this.context.traceLevel)) this.emit({ kind: 'message', level, text, key });
    };
  }

  /** A reporter for a pass that is nobody's business. Its messages are dropped too: the real pass repeats them. */
  muted(): Reporter {
    return new Reporter({ ...this.context, log: () => undefined });
  }

  scrubDiagnostic({ message, hint, place, ...rest }: Diagnostic): Diagnostic {
    const { secrets } = this.context;
    // A line that is masked no longer lines up with its column, so it is left out.
    const isQuotable = place?.excerpt === undefined || secrets.redact(place.excerpt) === place.excerpt;
    return {
      ...rest,
      message: secrets.redact(message),
      hint: hint && secrets.redact(hint),
      place: isQuotable ? place : { ...place, excerpt: undefined },
    };
  }

  scrubbed(event: RunEvent): RunEvent {
    switch (event.kind) {
      case 'message':
        return { ...event, text: this.context.secrets.redact(event.text) };
      case 'instanceFinished':
        return { ...event, outcome: this.scrubOutcome(event.outcome) };
      case 'finished':
        return {
          ...event,
          outputs: this.scrubMap(event.outputs),
          problems: event.problems.map((cause) => this.scrubDiagnostic(cause)),
        };
      default:
        return event;
    }
  }

  private scrubOutcome(outcome: Outcome): Outcome {
    const scrub = (value: Value | undefined): Value | undefined => value && this.context.secrets.scrub(value);
    return {
      ...outcome,
      desired: this.scrubMap(outcome.desired),
      actual: scrub(outcome.actual),
      after: scrub(outcome.after),
      result: scrub(outcome.result),
      problems: outcome.problems.map((cause) => this.scrubDiagnostic(cause)),
    };
  }

  private scrubMap(map: ValueMap | undefined): ValueMap | undefined {
    return map && mapEntries(map, (value) => this.context.secrets.scrub(value));
  }
}
