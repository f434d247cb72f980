import type { Command } from '#shared/manifest/command';
import { editionOf } from '#shared/manifest/powershell';
import { errorDiagnostic, failure, Failure } from '#shared/problem/failure';
import { validateAgainst, type SchemaProblem } from '#shared/schema/validate';
import { formatJson } from '#shared/value/json';
import { valueAt, type Value, type ValueMap } from '#shared/value/value';
import type { Context } from '../context';
import { perRun } from '../per-run';
import { isThroughFullAdapter, type Binding } from './binding';
import { asInstanceList } from './full-adapter';
import { instanceSchema, isCached, loadSchema } from './schemas';
import { badOutput, callProcess, type OperationName } from './transport';

/** Input that does not fit a resource's schema. There is one diagnostic for each problem, in the same order. */
export class InputFailure extends Failure {
  constructor(
    type: string,
    readonly problems: readonly SchemaProblem[],
  ) {
    super(
      'invalid',
      problems.map(({ code, message, hint }) => errorDiagnostic(code, `${type}: ${message}`, { hint })),
    );
  }
}

const accepted = perRun<Promise<void>>();

export function checkAgainst(type: string, schema: ValueMap, value: Value): void {
  const problems = validateAgainst(schema, value);
  if (problems.length > 0) throw new InputFailure(type, problems);
}

async function callValidate(binding: Binding, command: Command, input: Value, context: Context): Promise<void> {
  const { type } = binding.entry;
  const answer = (await callProcess(binding, { operation: 'validate', command, input }, context)).whole();
  const [valid, reason] = [valueAt(answer, ['valid']), valueAt(answer, ['reason'])];
  if (typeof valid !== 'boolean') throw badOutput(type, 'validate', "is not an object with a boolean 'valid'.");
  if (valid) return;
  const cause = typeof reason === 'string' ? context.secrets.redact(reason) : 'It gave no reason.';
  throw failure('invalid', `${type}: its validate operation refused the value: ${cause}`, { code: 'refused' });
}

/** Validates a value, as sent, with the resource's `validate` operation or else its schema. Fails as `invalid`. */
export async function checkValue(binding: Binding, value: Value, context: Context): Promise<void> {
  const { entry, manifest } = binding;
  const whole = isThroughFullAdapter(binding) ? asInstanceList(binding, value) : value;
  const { validate } = manifest;
  if (validate && editionOf(binding.owner.type)) {
    // Each call starts PowerShell, only to be told yes. So it is not asked twice about one value.
    return accepted(context, `${entry.type} ${formatJson(whole)}`, () =>
      callValidate(binding, validate, whole, context),
    );
  }
  if (validate) return callValidate(binding, validate, whole, context);
  const schema = await instanceSchema(binding, context);
  if (schema && isCached(schema) && validateAgainst(schema, value).length > 0) {
    // A cached schema may be out of date, so it is fetched again before anything is refused.
    await checkValue(binding, value, { ...context, bypassCache: true });
  } else if (schema) {
    checkAgainst(entry.type, schema, value);
  } else if (manifest.schema) {
    checkAgainst(entry.type, await loadSchema('adapter', manifest.schema, binding, context), whole);
  } else {
    throw failure('failed', `${entry.type} has neither a schema nor a validate operation, so nothing can be checked.`, {
      code: 'no-schema',
      hint: `Add a 'schema' to ${(binding.adapter ?? entry).path}.`,
    });
  }
}

/** Validates a state that a resource printed. A failure is blamed on the resource, not on the document. */
export async function checkState(
  binding: Binding,
  operation: OperationName,
  state: Value,
  context: Context,
): Promise<void> {
  try {
    await checkValue(binding, state, context);
  } catch (error) {
    if (!(error instanceof Failure) || error.kind !== 'invalid') throw error;
    const { type } = binding.entry;
    const causes = error.diagnostics.map(({ message }) => context.secrets.redact(message.replace(`${type}: `, '')));
    const lead = `${type}: the state that ${operation} printed is not valid.`;
    throw new Failure(
      'failed',
      causes.map((cause) => errorDiagnostic('bad-output', `${lead} ${cause}`)),
    );
  }
}
