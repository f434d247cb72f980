import type { Command } from '#shared/manifest/command';
import { failure, Failure } from '#shared/problem/failure';
import { mapSecureValues, secretsAsSecureValues, secureValuesAsSecrets } from '#shared/run/secure-value';
import { REDACTED } from '#shared/value/secret';
import {
  EMPTY_MAP,
  formatPath,
  holdsSecret,
  isMap,
  reveal,
  valueAt,
  visitLeaves,
  withEntry,
  type Value,
  type ValueMap,
} from '#shared/value/value';
import type { Context } from '../context';

export interface ValidatedInput {
  /** What the resource gets, and what is compared. It holds no `Secret`. Absent for "no input". */
  readonly sent?: Value;
  /** Whether `_metadata` comes from the document's instance, and so is no part of the desired state. */
  readonly hasAddedMetadata: boolean;
}

export interface InputRequest {
  readonly given?: Value;
  /** What to add as `_metadata`, if the resource will take it. */
  readonly metadata?: ValueMap;
  /** The commands that will get the input. */
  readonly commands: readonly (Command | undefined)[];
  readonly check: (value: Value) => Promise<void>;
}

/** The forms in which a value's secrets can be sent to a resource, the preferred one first. */
function secretForms(given: Value, allowsObjects: boolean): Value[] {
  const secrets = secureValuesAsSecrets(given);
  if (!holdsSecret(secrets)) return [given];
  const wrapped = secretsAsSecureValues(mapSecureValues(given, (_, wrapper) => reveal(wrapper)));
  return allowsObjects ? [wrapped, reveal(secrets)] : [reveal(secrets)];
}

function withMetadata(form: Value, metadata: ValueMap): Value {
  const own = valueAt(form, ['_metadata']);
  return isMap(form) ? withEntry(form, '_metadata', new Map([...(isMap(own) ? own : []), ...metadata])) : form;
}

/** Whether the resource rejected this form of the input. A crash of `validate` counts as a rejection. */
const isRefusal = (error: unknown): boolean =>
  error instanceof Failure && (error.kind === 'invalid' || error.processExitCode !== undefined);

async function fits(value: Value, check: InputRequest['check']): Promise<boolean> {
  try {
    await check(value);
    return true;
  } catch (error) {
    if (isRefusal(error)) return false;
    throw error;
  }
}

/**
 * Finds the form of an input that the resource accepts: secrets wrapped rather than plain, and the instance's metadata
 * added rather than left out. If it accepts none, the error for the last form is thrown.
 */
export async function chooseInput(
  { given, metadata, commands, check }: InputRequest,
  context: Context,
): Promise<ValidatedInput> {
  const allowsObjects = commands.every((command) => command?.input !== 'env');
  const forms = given === undefined ? [undefined] : secretForms(given, allowsObjects);
  const offered = allowsObjects && metadata && metadata.size > 0 ? metadata : undefined;
  const candidates = forms.flatMap((sent): ValidatedInput[] => [
    ...(offered ? [{ sent: withMetadata(sent ?? EMPTY_MAP, offered), hasAddedMetadata: true }] : []),
    { sent, hasAddedMetadata: false },
  ]);
  const plainest = candidates.pop() ?? { hasAddedMetadata: false };
  for (const candidate of candidates) if (await fits(candidate.sent ?? EMPTY_MAP, check)) return candidate;
  if (plainest.sent !== undefined) await check(plainest.sent);
  if (offered) context.log('debug', "The instance's metadata is not sent, as the resource does not accept _metadata.");
  return plainest;
}

/** Refuses to set a property to the placeholder, as the output of an export or a get can lead one to. */
export function refusePlaceholder(input: ValueMap): void {
  visitLeaves(input, (leaf, path) => {
    if (leaf !== REDACTED || path.at(-1) === 'secureString') return;
    throw failure(
      'invalid',
      `'${formatPath(path)}' is ${REDACTED}, which only stands for a secret that was left out.`,
      {
        hint: 'Give the real value, as a secure parameter.',
      },
    );
  });
}
