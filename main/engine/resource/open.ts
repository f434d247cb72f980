import type { ResourceEntry } from '#shared/manifest/entry';
import { failure } from '#shared/problem/failure';
import { filterStates } from '#shared/run/export-filter';
import { describeKind, EMPTY_MAP, isList, isMap, open, reveal, type Value, type ValueMap } from '#shared/value/value';
import type { Catalog } from '../catalog/catalog';
import type { Context } from '../context';
import { bind, type Binding } from './binding';
import { readyCall } from './call';
import { isNestedResults } from './nested-results';
import type { ExportRequest, GetResult, NestedResults, Request, Resource, SetResult, TestResult } from './resource';
import { instanceSchema, loadSchema } from './schemas';
import { SecretGuard } from './secret-guard';
import { can } from './steps';

function filtersIn(type: string, input: Value): ValueMap[] {
  return (isList(input) ? input : [input]).map((filter) => {
    if (isMap(filter)) return filter;
    throw failure('invalid', `${type}: an export filter must be an object, not ${describeKind(filter)}.`);
  });
}

/** An adapter runs only for the types that it offers, or as an instance of a document. */
export function refuseAdapter({ type, kind }: ResourceEntry): void {
  if (kind !== 'adapter') return;
  throw failure('invalid', `${type} is an adapter, and cannot be called directly.`, {
    hint: `Call a type that it offers: 'resource list --adapter ${type}' shows them.`,
  });
}

/** Settles each request's input, runs its steps, and makes secrets of what is secret in the result. */
class OpenResource implements Resource {
  constructor(
    readonly entry: ResourceEntry,
    private readonly catalog: Catalog,
  ) {}

  async schema(context: Context): Promise<ValueMap | undefined> {
    return this.entry.schema ?? instanceSchema(bind(this.entry, this.catalog), context);
  }

  async check(input: ValueMap, context: Context): Promise<void> {
    await readyCall(bind(this.entry, this.catalog), { input, commands: [] }, context);
  }

  async markSecrets(input: ValueMap, context: Context): Promise<ValueMap> {
    const concealed = new SecretGuard(context.secrets, await this.schema(context), []).learn(input);
    return isMap(concealed) ? concealed : EMPTY_MAP;
  }

  async get(request: Request, context: Context): Promise<GetResult | NestedResults> {
    const binding = this.begin(request, context);
    const { steps, protect } = await readyCall(binding, { ...request, commands: [binding.manifest.get] }, context);
    const actualState = protect(await steps.get());
    return isNestedResults(actualState) ? { results: actualState } : { actualState };
  }

  async test(request: Request, context: Context): Promise<TestResult | NestedResults> {
    const binding = this.begin(request, context);
    const { get, test } = binding.manifest;
    const commands = test?.return ? [test] : [test, get];
    const { steps, desired, protect } = await readyCall(binding, { ...withInput(request), commands }, context);
    const verdict = await steps.test();
    const actualState = protect(verdict.actualState);
    if (this.entry.kind === 'importer' && isList(actualState)) return { results: actualState };
    return { desiredState: desired, ...verdict, actualState };
  }

  async set(request: Request, context: Context): Promise<SetResult> {
    const binding = this.begin(request, context);
    const { whatIf = false, instance, pretestOnly = false } = request;
    const { get, test, set, whatIf: preview, delete: remove } = binding.manifest;
    const isRemoval = !pretestOnly && this.isRemoval(binding, request);
    const commands = isRemoval ? [get, remove, whatIf ? test : undefined] : [get, test, set, preview];
    const { steps, desired, protect } = await readyCall(binding, { ...withInput(request), commands }, context);
    const result = await (isRemoval ? steps.remove(whatIf) : steps.set(whatIf, pretestOnly || instance !== undefined));
    return {
      ...result,
      beforeState: result.basis === 'pretest' ? desired : protect(result.beforeState),
      afterState: protect(result.afterState),
      whatIf: result.whatIf === undefined ? undefined : protect(result.whatIf),
    };
  }

  async delete(request: Request, context: Context): Promise<Value | undefined> {
    const binding = this.begin(request, context);
    if (!request.input && !request.instance) {
      throw failure('invalid', `${this.entry.type} needs an input that says which instance to delete.`);
    }
    const { get, test, delete: remove } = binding.manifest;
    const commands = request.whatIf ? [remove, test, get] : [remove];
    const { steps, protect } = await readyCall(binding, { ...withInput(request), commands }, context);
    const printed = await steps.delete(request.whatIf ?? false);
    return printed === undefined ? undefined : protect(printed);
  }

  async export(request: ExportRequest, context: Context): Promise<readonly Value[]> {
    const binding = this.begin(request, context);
    const { get, export: command } = binding.manifest;
    if (command?.supportsFiltering === false) return this.exportFiltered(binding, request, context);
    const source = request.input === undefined ? undefined : command?.schema;
    const inputSchema = source && (await loadSchema('filter', source, binding, context));
    const { steps, protect } = await readyCall(
      binding,
      { ...request, commands: [command ?? get], inputSchema },
      context,
    );
    return (await steps.export()).map(protect);
  }

  private async exportFiltered(
    binding: Binding,
    { input = [] }: ExportRequest,
    context: Context,
  ): Promise<readonly Value[]> {
    const { steps, guard, protect } = await readyCall(binding, { commands: [] }, context);
    const filters = filtersIn(this.entry.type, input).map((filter) => guard.learn(filter));
    return filterStates(await steps.export(), filtersIn(this.entry.type, reveal(filters))).map(protect);
  }

  private begin({ instance }: ExportRequest, context: Context): Binding {
    if (!instance) refuseAdapter(this.entry);
    const binding = bind(this.entry, this.catalog);
    for (const used of [this.entry, binding.adapter]) {
      if (used?.deprecationMessage) context.log('warn', `${used.type} is deprecated: ${used.deprecationMessage}`);
    }
    return binding;
  }

  /** Whether a set is to go through the resource's delete. */
  private isRemoval(binding: Binding, { input, instance }: Request): boolean {
    if (open(input?.get('_exist') ?? true) !== false || can(binding, 'setHandlesExist')) return false;
    if (can(binding, 'delete') || !instance) return can(binding, 'delete');
    throw failure('failed', `${this.entry.type} cannot remove an instance, so '_exist: false' cannot be met.`, {
      code: 'no-operation',
      hint: "Its manifest has no delete operation, and its set does not say 'handlesExist'.",
    });
  }
}

/** For the operations that cannot do without one. */
const withInput = (request: Request): Request => ({ ...request, input: request.input ?? EMPTY_MAP });

/** Makes an entry callable. This costs nothing: whatever is worth keeping is kept for the run. */
export const openResource = (entry: ResourceEntry, catalog: Catalog): Resource => new OpenResource(entry, catalog);
