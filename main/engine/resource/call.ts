import type { Command } from '#shared/manifest/command';
import { markSensitive } from '#shared/schema/sensitive';
import { EMPTY_MAP, isMap, valueAt, without, type Value, type ValueMap } from '#shared/value/value';
import type { Context } from '../context';
import { isThroughFullAdapter, takesInstances, type Binding } from './binding';
import { checkAgainst, checkValue } from './check';
import { withAdapterMetadata } from './full-adapter';
import { FullAdapterSteps } from './full-adapter-steps';
import { ENGINE_KEY } from './given-metadata';
import { chooseInput } from './input';
import type { ExportRequest } from './resource';
import { instanceSchema } from './schemas';
import { SecretGuard } from './secret-guard';
import { Steps } from './steps';

export interface CallRequest extends ExportRequest {
  /** The commands that may get the input. */
  readonly commands: readonly (Command | undefined)[];
  /** Takes the place of the usual check of the input. */
  readonly inputSchema?: ValueMap;
}

/** A call whose input has passed its check, and whose secrets are known. */
export interface ReadyCall {
  readonly steps: Steps;
  /** The input as a result gives it. */
  readonly desired: ValueMap;
  readonly guard: SecretGuard;
  /** Makes secrets of what is secret in a state that the resource gave. */
  readonly protect: (state: Value) => Value;
}

/** An adapter that is itself the type of an instance gets the instance's metadata in another way than a resource. */
function givenAndMetadata(binding: Binding, { input, instance }: CallRequest): [Value | undefined, ValueMap?] {
  const own = without(instance?.metadata ?? EMPTY_MAP, ENGINE_KEY);
  if (binding.adapter || !takesInstances(binding.manifest)) return [input, own];
  return [isMap(input) ? withAdapterMetadata(binding, input, own) : input];
}

/** The input in each shape in which a state may answer it: a full adapter prints its `resources` as `result`. */
function answerShapes(binding: Binding, given: Value | undefined): Value[] {
  const instances = binding.entry.kind === 'adapter' ? valueAt(given, ['resources']) : undefined;
  return [given ?? EMPTY_MAP, ...(instances === undefined ? [] : [new Map([['result', instances]])])];
}

export async function readyCall(binding: Binding, request: CallRequest, context: Context): Promise<ReadyCall> {
  const { entry, manifest, builtIn } = binding;
  const { inputSchema } = request;
  const [given, metadata] = givenAndMetadata(binding, request);
  // The schema says what is sensitive, so it comes before anything that could repeat the input, `validate` included.
  const schema = await instanceSchema(binding, context);
  const shapes = answerShapes(binding, given);
  const guard = new SecretGuard(context.secrets, schema, shapes);
  if (inputSchema) context.secrets.remember(markSensitive(inputSchema, given ?? null));

  const check = async (value: Value): Promise<void> =>
    inputSchema ? checkAgainst(entry.type, inputSchema, value) : checkValue(binding, value, context);
  const input = await chooseInput(
    { given, metadata, commands: [...request.commands, manifest.validate], check },
    context,
  );
  const call = { binding, input, schema, guard, context };
  const desired = guard.protect(input.sent ?? EMPTY_MAP);
  const showsSecrets = isMap(input.sent) && builtIn?.showsSecrets?.(input.sent);
  return {
    steps: isThroughFullAdapter(binding) ? new FullAdapterSteps(call) : new Steps(call),
    desired: isMap(desired) ? desired : EMPTY_MAP,
    guard,
    protect: (state) => (showsSecrets ? state : guard.protect(state)),
  };
}
