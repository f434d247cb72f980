import { hostname } from 'node:os';
import { isWindows } from '#platform/environment';
import type { ResourceEntry } from '#shared/manifest/entry';
import type { PowerShellEdition } from '#shared/manifest/powershell';
import { sameType } from '#shared/manifest/type-name';
import { failure } from '#shared/problem/failure';
import { actionBetween, type MessageEffect } from '#shared/run/change';
import { differingProperties } from '#shared/run/diff';
import { isAbsent, presenceIn, spelledAs, withExist } from '#shared/run/presence';
import { secureValuesAsSecrets } from '#shared/run/secure-value';
import { conform, spellingIn, withoutNulls } from '#shared/schema/conform';
import { keyProperties } from '#shared/schema/keys';
import { markSensitive } from '#shared/schema/sensitive';
import { toValue } from '#shared/value/plain';
import {
  asMap,
  EMPTY_MAP,
  holdsSecret,
  isList,
  isMap,
  mapEntries,
  reveal,
  valueAt,
  withEntry,
  without,
  type Value,
  type ValueMap,
} from '#shared/value/value';
import type { Catalog } from '../catalog/catalog';
import type { Context } from '../context';
import { callPowerShell, type Method } from '../powershell/call';
import { ADAPTER_CHOICE } from '../powershell/own-types';
import { loadModule } from '../powershell/modules';
import { CIM_CLASS, KEY_VALUE_PAIR_CLASS } from '../powershell/mof-schema';
import type { ModuleResource } from '../powershell/read-module';
import { BaseResource, namingType, orNull, prepareCall, targetOfCall, type PreparedCall } from './base-resource';
import type { Binding } from './binding';
import { ENGINE_KEY } from './given-metadata';
import { refusePlaceholder } from './input';
import type {
  ExportRequest,
  GetResult,
  PlanRequest,
  ResourceChange,
  ResourceRequest,
  SetResult,
  TestResult,
} from './resource';

const UNSUPPORTED: Partial<Record<ModuleResource['kind'], string>> = {
  Binary: 'It is a binary resource, which only the Local Configuration Manager of Windows can run.',
  Composite: 'It is a composite resource: a configuration of other resources, which cannot be called by itself.',
};

const propertiesOf = (schema: ValueMap | undefined): ValueMap => asMap(schema?.get('properties'));

/** A list of key-value pairs may be written as one map. */
const asPairs = (schema: ValueMap, item: Value): Value[] =>
  isMap(item) && !item.has('Key') && valueAt(schema, [CIM_CLASS]) === KEY_VALUE_PAIR_CLASS
    ? [...item].map(([Key, Value]) => toValue({ Key, Value }))
    : [item];

/** Names the class of each embedded instance for the host, which makes a CIM instance of it. */
function withCimClasses(schema: ValueMap, value: Value, name = ''): Value {
  const items = asMap(schema.get('items'));
  if (isList(value))
    return value.flatMap((item) => asPairs(items, item)).map((item) => withCimClasses(items, item, name));
  if (!isMap(value)) return value;
  const cimClass = schema.get(CIM_CLASS);
  if (typeof cimClass === 'string' && !isWindows) {
    throw failure('failed', `'${name}' is an embedded CIM instance (${cimClass}), which needs Windows.`, {
      code: 'unavailable',
    });
  }
  const properties = mapEntries(value, (item, key) => withCimClasses(asMap(propertiesOf(schema).get(key)), item, key));
  return cimClass === undefined ? properties : withEntry(properties, '@class', cimClass);
}

/** What the resource says of its own drift, by the convention of a `Reasons` property. */
function reasonsIn(state: ValueMap): MessageEffect[] {
  const reasons = [state.get('Reasons') ?? []].flat().map((reason) => valueAt(reason, ['Phrase']));
  return reasons.flatMap((text) => (typeof text === 'string' ? { kind: 'message', text } : []));
}

interface Inspection {
  /** With no secret marked. */
  readonly state: ValueMap;
  readonly inDesiredState: boolean;
  readonly differing: readonly string[];
}

/** A class or a script resource of a PowerShell module. `Test()` gives the verdict, and `Get()` the differences. */
export class PowerShellResource extends BaseResource {
  constructor(
    private readonly edition: PowerShellEdition,
    entry: ResourceEntry,
    catalog: Catalog,
  ) {
    super(entry, catalog);
  }

  override markSecrets(input: ValueMap, context: Context): Promise<ValueMap> {
    return super.markSecrets(this.#conform(input), context);
  }

  override async export({ input }: ExportRequest, context: Context): Promise<readonly Value[]> {
    const call = await this.#prepare(
      this.begin({}, context),
      { input: isMap(input) ? input : undefined },
      'filter',
      context,
    );
    return (await this.exportStates(call)).map(call.markState);
  }

  async get(request: ResourceRequest, context: Context): Promise<GetResult> {
    const call = await this.#prepare(this.begin(request, context), request, 'keys', context);
    return { actualState: call.markState((await this.#invoke(call, ['Get'])).state) };
  }

  async test(request: ResourceRequest, context: Context): Promise<TestResult> {
    const call = await this.#prepare(
      this.begin(request, context),
      { ...request, input: request.input ?? EMPTY_MAP },
      'desired',
      context,
    );
    const { state, inDesiredState, differing } = await this.#inspect(call);
    const actualState = call.markState(withEntry(state, '_inDesiredState', inDesiredState));
    return { desiredState: call.desired, actualState, inDesiredState, differingProperties: differing };
  }

  async plan(
    { purpose, input = EMPTY_MAP, instance, pretestOnly }: PlanRequest,
    context: Context,
  ): Promise<ResourceChange> {
    const request = { input, instance };
    refusePlaceholder(input);
    const call = await this.#prepare(this.begin(request, context), request, 'desired', context);
    // Outside a document a set is called without a test, as Microsoft's engine does.
    const isTested = purpose !== 'set' || instance !== undefined || pretestOnly === true;
    const { state, inDesiredState, differing } = isTested
      ? await this.#inspect(call)
      : { ...(await this.#invoke(call, ['Get'])), inDesiredState: false, differing: [] };

    const before = call.markState(state);
    // A manifest that adapts a class may spell its properties in another case.
    const given = spelledAs(state, call.desired);
    const wanted = spelledAs(state, this.#withDefaultPresence(given));
    // Whatever the states say, a failed test means that the set has something to do.
    const implied = actionBetween(withExist(state), withExist(wanted));
    const action = inDesiredState ? 'none' : implied === 'none' ? 'update' : implied;
    const after = inDesiredState
      ? before
      : new Map([...wanted].filter(([name]) => given.has(name) || differing.includes(name)));
    return {
      action,
      target: targetOfCall(call),
      before,
      after,
      differing,
      effects: inDesiredState ? [] : reasonsIn(state),
      hasUnlistedEffects: !inDesiredState,
      needsElevation: false,
      result: {
        beforeState: before,
        afterState: after,
        changedProperties: purpose === 'whatIf' ? orNull(differing) : differing,
      },
      isTested,
      fromTest: !inDesiredState,
      call: { request, input: call.input, before: state },
    };
  }

  async apply({ call: planned, before }: ResourceChange, context: Context): Promise<SetResult> {
    const call = await prepareCall(
      this.binding(),
      { input: this.#conform(planned.request.input) },
      { validatedInput: planned.input },
      context,
    );
    const { state, needsRestart } = await this.#invoke(call, ['Set', 'Get']);
    const changed = differingProperties(state, planned.before).filter((name) => !this.#isReadOnly(name));
    const after = needsRestart ? withEntry(state, '_restartRequired', toValue([{ system: hostname() }])) : state;
    return { beforeState: before, afterState: call.markState(after), changedProperties: changed };
  }

  protected async deleteInstance(_binding: Binding, request: ResourceRequest, context: Context): Promise<undefined> {
    const presence = presenceIn(propertiesOf(this.entry.schema));
    if (!presence) {
      throw failure('failed', `${this.entry.type} cannot remove an instance: it has no 'Ensure'.`, {
        code: 'no-operation',
      });
    }
    await this.set(
      { ...request, input: withEntry(this.#conform(request.input), presence.name, presence.absent), pretestOnly: true },
      context,
    );
    return undefined;
  }

  protected async exportStates(call: PreparedCall): Promise<readonly Value[]> {
    const { exportArities } = (await this.#locate(call.context)).resource;
    const isFiltered = call.desired.size > 0;
    if (!exportArities.includes(Number(isFiltered))) {
      const lack = isFiltered ? 'no Export method that takes a filter' : 'no Export method';
      throw failure('failed', `${this.entry.type} has ${lack}.`, { code: 'no-operation' });
    }
    return (await this.#invoke(call, ['Export'])).outputs.get('Export') ?? [];
  }

  #conform(input: ValueMap | undefined): ValueMap {
    return asMap(conform(this.entry.schema ?? EMPTY_MAP, secureValuesAsSecrets(input ?? EMPTY_MAP)));
  }

  #isReadOnly(name: string): boolean {
    return valueAt(this.entry.schema, ['properties', name, 'readOnly']) === true;
  }

  /** An instance that does not say otherwise should exist, unless the resource has another default. */
  #withDefaultPresence(desired: ValueMap): ValueMap {
    const properties = propertiesOf(this.entry.schema);
    const presence = presenceIn(properties);
    if (!presence || spellingIn(desired, presence.name) !== undefined) return desired;
    return withEntry(desired, presence.name, valueAt(properties, [presence.name, 'default']) ?? presence.present);
  }

  /** @param needs How much of what the schema requires the input must have. */
  #prepare(
    binding: Binding,
    { input, instance }: ResourceRequest,
    needs: 'desired' | 'keys' | 'filter',
    context: Context,
  ): Promise<PreparedCall> {
    const { schema = EMPTY_MAP } = this.entry;
    const keys = needs === 'keys' ? keyProperties(schema) : [];
    const required = [schema.get('required') ?? []]
      .flat()
      .filter((name) => needs === 'desired' || keys.some((key) => key === name));
    const metadata = without(instance?.metadata ?? EMPTY_MAP, ENGINE_KEY);
    const takesMetadata = metadata.size > 0 && propertiesOf(schema).has('_metadata');
    const given = takesMetadata ? withEntry(input ?? EMPTY_MAP, '_metadata', metadata) : input;
    const inputSchema = needs === 'desired' ? undefined : withEntry(schema, 'required', required);
    return prepareCall(binding, { input: given && this.#conform(given) }, { inputSchema }, context);
  }

  async #inspect(call: PreparedCall): Promise<Inspection> {
    const { state, outputs } = await this.#invoke(call, ['Test', 'Get']);
    const inDesiredState = outputs.get('Test')?.findLast((output) => typeof output === 'boolean');
    if (inDesiredState === undefined)
      throw failure('failed', `${this.entry.type}: its test gave neither true nor false.`, { code: 'bad-output' });
    return { state, inDesiredState, differing: inDesiredState ? [] : this.#findDifferences(call, state) };
  }

  #findDifferences({ input, schema = EMPTY_MAP }: PreparedCall, state: ValueMap): string[] {
    const desired = this.#withDefaultPresence(
      asMap(withoutNulls(reveal(secureValuesAsSecrets(input.sent ?? EMPTY_MAP)))),
    );
    const presence = presenceIn(state);
    if (presence && isAbsent(desired, presence)) return isAbsent(state, presence) ? [] : [presence.name];
    // A password never comes back, and a state need not have every property.
    const marked = spelledAs(state, asMap(markSensitive(schema, desired)));
    const isComparable = (name: string): boolean =>
      state.has(name) && !this.#isReadOnly(name) && !holdsSecret(marked.get(name) ?? null);
    return differingProperties(spelledAs(state, desired), state).filter(isComparable);
  }

  /** The module is read again if it has changed, as when an earlier instance has updated it. */
  async #locate(context: Context): Promise<{ resource: ModuleResource; manifest: string; session: string }> {
    const { type, path } = this.entry;
    const { resources, manifest, stamps } = await loadModule(path.replace(/\.psm1$/i, '.psd1'), this.edition, context);
    const resource = resources.find(({ name }) => sameType(name, type.slice(type.indexOf('/') + 1)));
    if (!resource) throw failure('failed', `${type}: the module '${manifest}' has no such resource.`);
    const unsupported = UNSUPPORTED[resource.kind];
    if (unsupported !== undefined) {
      const hint = `Microsoft's adapter may run it. To use that, set ${ADAPTER_CHOICE} to 'microsoft'.`;
      throw failure('failed', `${type} cannot be used. ${unsupported}`, {
        code: 'unavailable',
        hint: resource.kind === 'Binary' ? hint : undefined,
      });
    }
    return { resource, manifest, session: [...stamps].join() };
  }

  /** Calls the methods, and gives the last state that `Get` wrote. Other output is not part of the contract. */
  async #invoke({ input, guard, context }: PreparedCall, methods: readonly Method[]) {
    const { type } = this.entry;
    const { resource, manifest, session } = await this.#locate(context);
    const { kind, name, file, schema } = resource;
    const given = asMap(reveal(conform(schema, secureValuesAsSecrets(input.sent ?? EMPTY_MAP))));
    const properties = new Map([...given].filter(([property]) => !this.#isReadOnly(property)));
    const result = await namingType(type, context, () => {
      const target =
        kind === 'ClassBased'
          ? { module: manifest, session, class: name, file, properties }
          : {
              module: file,
              session: `${file} ${session}`,
              properties: asMap(withCimClasses(schema, withoutNulls(properties))),
            };
      return callPowerShell({ edition: this.edition, type, target, methods }, context);
    });

    const found = result.outputs.get('Get')?.findLast(isMap);
    if (!found && methods.includes('Get'))
      throw failure('failed', `${type}: its get gave no state.`, { code: 'bad-output' });
    const state = spellState(schema, found ?? EMPTY_MAP);
    guard.learn(state);
    return { ...result, state };
  }
}

/** A script resource returns a hashtable, whose names are in any case and order. */
function spellState(schema: ValueMap, found: ValueMap): ValueMap {
  const state = asMap(conform(schema, found));
  const declared = [...propertiesOf(schema).keys()].filter((name) => state.has(name));
  return new Map([...declared.map((name) => [name, null] as const), ...state]);
}
