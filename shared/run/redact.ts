import type { Diagnostic } from '../problem/diagnostic';
import { asFailure, Failure } from '../problem/failure';
import type { KnownSecrets } from '../value/known-secrets';
import type { Value } from '../value/value';
import type { EffectSummary, InstanceResult, PathSummary, RunEvent } from './events';

export function redactDiagnostic({ message, hint, place, ...rest }: Diagnostic, secrets: KnownSecrets): Diagnostic {
  // Drop an excerpt that holds a secret: once redacted, it would no longer line up with the column number.
  const isQuotable = place?.excerpt === undefined || secrets.redact(place.excerpt) === place.excerpt;
  return {
    ...rest,
    message: secrets.redact(message),
    hint: hint && secrets.redact(hint),
    place: isQuotable ? place : { ...place, excerpt: undefined },
  };
}

/** Whatever was thrown, as a failure that is safe to show. */
export function redactFailure(error: unknown, secrets: KnownSecrets): Failure {
  const { kind, diagnostics, processExitCode } = asFailure(error);
  const causes = diagnostics.map((cause) => redactDiagnostic(cause, secrets));
  return new Failure(kind, causes, processExitCode);
}

function redactPath<Part extends Pick<PathSummary, 'path' | 'diff'>>(part: Part, secrets: KnownSecrets): Part {
  const diff = part.diff?.map((line) =>
    line.kind === 'folded' ? line : { ...line, text: secrets.redactData(line.text) },
  );
  return { ...part, path: secrets.redactData(part.path), diff };
}

function redactEffect(effect: EffectSummary, secrets: KnownSecrets): EffectSummary {
  if (effect.kind === 'message') return { ...effect, text: secrets.redact(effect.text) };
  if (effect.kind === 'item') {
    const [before, after] = [effect.before, effect.after].map((text) => text && secrets.redactData(text));
    return { ...effect, name: secrets.redactData(effect.name), before, after };
  }
  return { ...redactPath(effect, secrets), entries: effect.entries?.map((path) => secrets.redactData(path)) };
}

function redactResult(result: InstanceResult, secrets: KnownSecrets): InstanceResult {
  const redact = (value: Value | undefined): Value | undefined => value && secrets.redact(value);
  return {
    ...result,
    desired: result.desired && secrets.redact(result.desired),
    target: result.target && secrets.redact(result.target),
    effects: result.effects?.map((effect) => redactEffect(effect, secrets)),
    actual: redact(result.actual),
    after: redact(result.after),
    result: redact(result.result),
    problems: result.problems.map((cause) => redactDiagnostic(cause, secrets)),
  };
}

export function redactEvent(event: RunEvent, secrets: KnownSecrets): RunEvent {
  switch (event.kind) {
    case 'message':
      return { ...event, text: secrets.redact(event.text) };
    case 'instanceFinished':
      return { ...event, outcome: redactResult(event.outcome, secrets) };
    case 'finished':
      return {
        ...event,
        diffs: event.diffs?.map((diff) => redactPath(diff, secrets)),
        outputs: event.outputs && secrets.redact(event.outputs),
        problems: event.problems.map((cause) => redactDiagnostic(cause, secrets)),
      };
    default:
      return event;
  }
}
