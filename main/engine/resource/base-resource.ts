import { retryIfStale } from '#platform/files/apply-effects';
import type { Command } from '#shared/manifest/command';
import type { ResourceEntry } from '#shared/manifest/entry';
import { editionOf } from '#shared/manifest/powershell';
import { asFailure, failure, Failure } from '#shared/problem/failure';
import { describeObstacle } from '#shared/run/change';
import { filterStates } from '#shared/run/export-filter';
import { redactFailure } from '#shared/run/redact';
import { secureValuesAsSecrets } from '#shared/run/secure-value';
import { targetOf } from '#shared/schema/keys';
import { markSensitive } from '#shared/schema/sensitive';
import {
  asMap,
  describeKind,
  EMPTY_MAP,
  isList,
  isMap,
  reveal,
  valueAt,
  without,
  type Value,
  type ValueMap,
} from '#shared/value/value';
import type { Catalog } from '../catalog/catalog';
import type { Context } from '../context';
import { bind, takesInstances, type Binding } from './binding';
import { checkAgainst, checkValue } from './check';
import { withAdapterMetadata } from './full-adapter';
import { ENGINE_KEY } from './given-metadata';
import { chooseInput, type ValidatedInput } from './input';
import { withSecretMarks } from './mark-secret-paths';
import type {
  ExportRequest,
  GetResult,
  NestedResults,
  PlanRequest,
  Resource,
  ResourceChange,
  ResourceRequest,
  SetResult,
  TestResult,
} from './resource';
import { instanceSchema, loadSchema } from './schemas';
import { SecretGuard } from './secret-guard';

/** One call of a resource, whose input has passed its check and whose secrets are known. */
export interface PreparedCall {
  readonly binding: Binding;
  readonly input: ValidatedInput;
  readonly schema: ValueMap | undefined;
  readonly guard: SecretGuard;
  readonly context: Context;
  /** The input with its secrets marked, as results report it. */
  readonly desired: ValueMap;
  /** Marks the secrets in a state that the resource returned. */
  readonly markState: (state: Value) => Value;
}

interface PrepareOptions {
  /** The commands that may get the input. They decide in which form secrets are sent. */
  readonly commands?: readonly (Command | undefined)[];
  /** Takes the place of the usual check of the input. */
  readonly inputSchema?: ValueMap;
  /** The input that the plan already chose and validated. It is not validated again. */
  readonly validatedInput?: ValidatedInput;
}

/** Returns the input and the metadata to add. An adapter used directly as a type gets the metadata inside its input. */
function givenAndMetadata(binding: Binding, { input, instance }: ExportRequest): [Value | undefined, ValueMap?] {
  const own = without(instance?.metadata ?? EMPTY_MAP, ENGINE_KEY);
  // A PowerShell class fails on a property that it does not have, and Microsoft's adapter passes any on.
  if (editionOf(binding.adapter?.type) && valueAt(binding.entry.schema, ['properties', '_metadata']) === undefined)
    return [input];
  if (binding.adapter || !takesInstances(binding.manifest)) return [input, own];
  return [isMap(input) ? withAdapterMetadata(binding, input, own) : input];
}

/** The input in each shape in which a state may repeat it: a full adapter prints its `resources` as `result`. */
function inputShapes(binding: Binding, given: Value | undefined): Value[] {
  const instances = binding.entry.kind === 'adapter' ? valueAt(given, ['resources']) : undefined;
  return [given ?? EMPTY_MAP, ...(instances === undefined ? [] : [new Map([['result', instances]])])];
}

export async function prepareCall(
  binding: Binding,
  request: ExportRequest,
  { commands = [], inputSchema, validatedInput }: PrepareOptions,
  context: Context,
): Promise<PreparedCall> {
  const { entry, manifest, builtIn } = binding;
  const [given, metadata] = givenAndMetadata(binding, request);

  // The schema says what is sensitive, so it comes before anything that could repeat the input, `validate` included.
  const schema = await instanceSchema(binding, context);
  const guard = new SecretGuard(context.secrets, schema, inputShapes(binding, given));
  if (inputSchema) context.secrets.remember(markSensitive(inputSchema, given ?? null));

  const check = async (value: Value): Promise<void> =>
    inputSchema ? checkAgainst(entry.type, inputSchema, value) : checkValue(binding, value, context);
  const input =
    validatedInput ??
    (await chooseInput({ given, metadata, commands: [...commands, manifest.validate], check }, context));

  const desired = guard.markState(input.sent ?? EMPTY_MAP);
  const showsSecrets = isMap(input.sent) && builtIn?.showsSecrets?.(input.sent);
  const markState = (state: Value): Value => (showsSecrets ? state : guard.markState(state));
  return { binding, input, schema, guard, context, desired: asMap(desired), markState };
}

/** Defaults the input to `{}`, for the operations that require one. */
export const withInput = ({ input = EMPTY_MAP, instance, whatIf, pretestOnly }: ResourceRequest): ResourceRequest => ({
  input,
  instance,
  whatIf,
  pretestOnly,
});

export const targetOfCall = ({ schema, desired }: PreparedCall): ValueMap => targetOf(schema, desired);

export const orNull = (names: readonly string[]): readonly string[] | null => (names.length > 0 ? names : null);

/** Does work that runs within the engine. A failure then names the type, and has known secrets redacted. */
export async function namingType<Result>(type: string, context: Context, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (asFailure(error).kind === 'cancelled') throw asFailure(error);
    const { kind, diagnostics, processExitCode } = redactFailure(error, context.secrets);
    const named = diagnostics.map((cause) =>
      cause.message.includes(type) ? cause : { ...cause, message: `${type}: ${cause.message}` },
    );
    throw new Failure(kind, named, processExitCode);
  }
}

/** Refuses a direct call of an adapter. It runs only for its adapted types, or as an instance in a document. */
export function refuseAdapter({ type, kind }: ResourceEntry): void {
  if (kind !== 'adapter') return;
  throw failure('invalid', `${type} is an adapter, and cannot be called directly.`, {
    hint: `Call a type that it offers: 'resource list --adapter ${type}' shows them.`,
  });
}

function filtersIn(type: string, input: Value): ValueMap[] {
  return (isList(input) ? input : [input]).map((filter) => {
    if (isMap(filter)) return filter;
    throw failure('invalid', `${type}: an export filter must be an object, not ${describeKind(filter)}.`);
  });
}

/** What all resources share: schemas, the check of the input, secrets and export filters. */
export abstract class BaseResource implements Resource {
  constructor(
    readonly entry: ResourceEntry,
    private readonly catalog: Catalog,
  ) {}

  abstract get(request: ResourceRequest, context: Context): Promise<GetResult | NestedResults>;
  abstract test(request: ResourceRequest, context: Context): Promise<TestResult | NestedResults>;
  abstract plan(request: PlanRequest, context: Context): Promise<ResourceChange>;
  abstract apply(change: ResourceChange, context: Context): Promise<SetResult>;
  protected abstract deleteInstance(
    binding: Binding,
    request: ResourceRequest,
    context: Context,
  ): Promise<Value | undefined>;
  protected abstract exportStates(call: PreparedCall): Promise<readonly Value[]>;

  async schema(context: Context): Promise<ValueMap | undefined> {
    return this.entry.schema ?? instanceSchema(this.binding(), context);
  }

  async check(input: ValueMap, context: Context): Promise<void> {
    await prepareCall(this.binding(), { input }, {}, context);
  }

  async markSecrets(input: ValueMap, context: Context): Promise<ValueMap> {
    const marked = new SecretGuard(context.secrets, await this.schema(context), []).learn(input);
    return asMap(marked);
  }

  set(request: ResourceRequest, context: Context): Promise<SetResult> {
    return retryIfStale(async () => {
      const change = await this.plan({ ...request, purpose: request.whatIf ? 'whatIf' : 'set' }, context);
      if (request.whatIf && change.obstacle) context.log('warn', describeObstacle(change.obstacle));
      if (request.whatIf) return change.result;
      const desired = asMap(secureValuesAsSecrets(request.input ?? EMPTY_MAP));
      return withSecretMarks({ builtIn: this.binding().builtIn, desired, context }, change, () =>
        change.action === 'none' ? change.result : this.apply(change, context),
      );
    });
  }

  async delete(request: ResourceRequest, context: Context): Promise<Value | undefined> {
    const binding = this.begin(request, context);
    if (!request.input && !request.instance) {
      throw failure('invalid', `${this.entry.type} needs an input that says which instance to delete.`);
    }
    return this.deleteInstance(binding, withInput(request), context);
  }

  async export(request: ExportRequest, context: Context): Promise<readonly Value[]> {
    const binding = this.begin(request, context);
    const { get, export: command } = binding.manifest;
    if (command?.supportsFiltering === false) {
      const { type } = this.entry;
      const { input = [] } = request;
      const call = await prepareCall(binding, {}, {}, context);
      const filters = filtersIn(type, input).map((filter) => call.guard.learn(filter));
      return filterStates(await this.exportStates(call), filtersIn(type, reveal(filters))).map(call.markState);
    }
    const source = request.input === undefined ? undefined : command?.schema;
    const inputSchema = source && (await loadSchema('filter', source, binding, context));
    const call = await prepareCall(binding, request, { commands: [command ?? get], inputSchema }, context);
    return (await this.exportStates(call)).map(call.markState);
  }

  protected binding(): Binding {
    return bind(this.entry, this.catalog);
  }

  /** Starts an operation: refuses an adapter outside a document, and warns of a deprecated type. */
  protected begin({ instance }: ExportRequest, context: Context): Binding {
    if (!instance) refuseAdapter(this.entry);
    const binding = this.binding();
    for (const used of [this.entry, binding.adapter]) {
      if (used?.deprecationMessage) context.log('warn', `${used.type} is deprecated: ${used.deprecationMessage}`);
    }
    return binding;
  }
}
