import type { z } from 'zod';
import { MANIFEST_SCHEMA_URI } from '#shared/document/schema-uri';
import type { ResourceManifest } from '#shared/manifest/resource-manifest';
import { failure, Failure } from '#shared/problem/failure';
import { actionBetween } from '#shared/run/change';
import { differingProperties } from '#shared/run/diff';
import { readModel } from '#shared/text/read-model';
import { quotedList } from '#shared/text/words';
import { jsonSchemaOf } from '#shared/value/model';
import { once } from '#shared/value/once';
import { toMap } from '#shared/value/plain';
import { EMPTY_MAP, type ValueMap } from '#shared/value/value';
import type { BuiltIn, TypeRules } from './built-in';

/** The launcher that the manifests name. It takes a type, an operation and perhaps `WHAT_IF_FLAG`. */
export const EXECUTABLE = 'dsc-console-resource';
export const WHAT_IF_FLAG = '--what-if';
export const OPERATION_NAMES = ['get', 'set', 'test', 'delete', 'export'] as const;
export type OperationName = (typeof OPERATION_NAMES)[number];

/** What people read about a type, in the resource browser and in the reference, and how the engine treats it. */
export interface TypeDescription extends TypeRules {
  readonly type: string;
  readonly description: string;
  readonly tags?: readonly string[];
  readonly remarks?: readonly string[];
  readonly examples: readonly { readonly title: string; readonly properties: object }[];
}

/** The keys that an operation has in the manifest, beyond its command. */
interface OperationKeys {
  readonly return?: 'state' | 'stateAndDiff';
  readonly implementsPretest?: true;
  readonly handlesExist?: true;
  readonly supportsFiltering?: false;
  readonly schema?: { readonly embedded: ValueMap };
  /** The operation handles what-if itself. */
  readonly takesWhatIf?: true;
}

type OptionalMethod = 'test' | 'plan' | 'apply' | 'export' | 'needsElevation' | 'whyUnavailable';

export interface BuiltInDefinition
  extends TypeDescription, Pick<BuiltIn, 'get'>, Partial<Pick<BuiltIn, OptionalMethod>> {
  readonly version: string;
  /** The model of both input and states, from which the schema is derived. */
  readonly model: () => z.ZodType;
  /** What the manifest offers. */
  readonly operations: Partial<Record<OperationName, OperationKeys>>;
}

/** Checks an input against a model. No input is read as an empty one. */
export function readInput<Model>(model: z.ZodType<Model>, input: ValueMap | undefined): Model {
  const reading = readModel(model, input ?? EMPTY_MAP);
  if (!reading.ok) throw new Failure('invalid', reading.diagnostics);
  return reading.model;
}

export const noOperation = (type: string, operation: string): Failure =>
  failure('failed', `${type} has no ${operation} operation.`, { code: 'no-operation' });

/** For a set after which the test still fails. */
export function notConverged(differing: readonly string[], reason?: unknown): Failure {
  const cause =
    typeof reason === 'string' ? `it is not in effect. ${reason}` : `${quotedList(differing)} still differs.`;
  return failure('failed', `The change was made, but ${cause}`, { code: 'not-converged' });
}

function manifestOf({ type, version, description, tags, operations }: BuiltInDefinition): ResourceManifest {
  const parts = Object.entries(operations).map(([name, { takesWhatIf, ...keys }]) => {
    const args = [type, name, ...(takesWhatIf ? [{ whatIfArg: WHAT_IF_FLAG }] : [])];
    return [name, { executable: EXECUTABLE, args, input: 'stdin', ...keys }] as const;
  });
  const identity = { $schema: MANIFEST_SCHEMA_URI, type, version, description, tags: tags && [...tags] };
  return { ...identity, ...Object.fromEntries(parts) };
}

/**
 * The lower level of the kit, for the types whose states Microsoft has fixed. Most types want `defineResource`.
 * By default a test is DSC's comparison of the input with `get`, and a plan is that test's differences.
 */
export function defineBuiltIn(definition: BuiltInDefinition): BuiltIn {
  const { type, description, runsCommand, get } = definition;
  const schema = once(() => {
    const { $schema, ...rest } = jsonSchemaOf(definition.model());
    return toMap({ $schema, title: type, description, ...rest });
  });
  const needsElevation = definition.needsElevation ?? (() => Promise.resolve(false));

  const compareWithGet: BuiltIn['test'] = async (input, host) => {
    const state = await get(input, host);
    const differing = differingProperties(input, state, schema());
    return { state, differing, inDesiredState: differing.length === 0 };
  };
  const test = definition.test ?? compareWithGet;

  const planFromTest: BuiltIn['plan'] = async (input, host) => {
    const { state, differing, inDesiredState } = await test(input, host);
    const action = runsCommand ? 'run' : inDesiredState ? 'none' : actionBetween(state, input);
    const changes = action !== 'none';
    return {
      action,
      before: state,
      after: changes ? input : state,
      differing: changes ? differing : [],
      effects: [],
      hasUnlistedEffects: changes,
      needsElevation: changes && (await needsElevation(input, host)),
    };
  };

  return {
    ...definition,
    manifest: manifestOf(definition),
    schema,
    test,
    plan: definition.plan ?? planFromTest,
    apply: definition.apply ?? (() => Promise.reject(noOperation(type, 'set'))),
    export: definition.export ?? (async (input, host) => [await get(input, host)]),
    needsElevation,
    whyUnavailable: async (host) => definition.whyUnavailable?.(host),
    examples: () => definition.examples.map(({ title, properties }) => ({ title, properties: toMap(properties) })),
    remarks: definition.remarks ?? [],
  };
}
