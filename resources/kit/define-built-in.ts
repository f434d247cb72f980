import type { z } from 'zod';
import { MANIFEST_SCHEMA_URI } from '#shared/document/schema-uri';
import type { ResourceManifest } from '#shared/manifest/resource-manifest';
import { Failure, failure } from '#shared/problem/failure';
import { readModel } from '#shared/text/read-model';
import { jsonSchemaOf } from '#shared/value/model';
import { once } from '#shared/value/once';
import { toMap } from '#shared/value/plain';
import { EMPTY_MAP, type Value, type ValueMap } from '#shared/value/value';
import type { BuiltIn, BuiltInOperation, Call, Effects, Host } from './built-in';

/** The launcher that the manifests name. It takes a type, an operation and perhaps `WHAT_IF_FLAG`. */
export const EXECUTABLE = 'dsc-console-resource';
export const WHAT_IF_FLAG = '--what-if';

const NO_EFFECTS: Effects = { needsElevation: false, runsCommand: false, paths: [] };

/** What people read about a type, in the resource browser and in the reference, and how the engine treats it. */
export interface About extends Pick<BuiltIn, 'exporting'> {
  readonly type: string;
  readonly description: string;
  readonly tags?: readonly string[];
  readonly remarks?: readonly string[];
  readonly examples: readonly { readonly title: string; readonly properties: object }[];
}

/** An operation, with the keys that its part of the manifest has. */
export interface Operation {
  readonly return?: 'state' | 'stateAndDiff';
  readonly implementsPretest?: true;
  readonly handlesExist?: true;
  readonly supportsFiltering?: false;
  readonly schema?: { readonly embedded: ValueMap };
  /** It answers a what-if itself. */
  readonly takesWhatIf?: true;
  readonly run: (call: Call, host: Host) => Promise<readonly Value[]>;
}

export interface BuiltInDefinition extends About {
  readonly version: string;
  /** The model of both input and states, from which the schema is derived. */
  readonly model: () => z.ZodType;
  readonly operations: Partial<Record<BuiltInOperation, Operation>>;
  readonly whyUnavailable?: BuiltIn['whyUnavailable'];
  readonly effectsOf?: (input: ValueMap, host: Host) => Promise<Partial<Effects>>;
  readonly showsSecrets?: BuiltIn['showsSecrets'];
}

/** Holds an input to a model. No input is read as an empty one. */
export function readInput<Model>(model: z.ZodType<Model>, input: ValueMap | undefined): Model {
  const reading = readModel(model, input ?? EMPTY_MAP);
  if (!reading.ok) throw new Failure('invalid', reading.diagnostics);
  return reading.model;
}

function manifestOf({ type, version, description, tags, operations }: BuiltInDefinition): ResourceManifest {
  const parts = Object.entries(operations).map(([name, { run: _run, takesWhatIf, ...keys }]) => {
    const args = [type, name, ...(takesWhatIf ? [{ whatIfArg: WHAT_IF_FLAG }] : [])];
    return [name, { executable: EXECUTABLE, args, input: 'stdin', ...keys }] as const;
  });
  const identity = { $schema: MANIFEST_SCHEMA_URI, type, version, description, tags: tags && [...tags] };
  return { ...identity, ...Object.fromEntries(parts) };
}

/** The lower level of the kit, for a type whose every answer is prescribed. Most types want `defineResource`. */
export function defineBuiltIn(definition: BuiltInDefinition): BuiltIn {
  const { type, description, operations } = definition;
  return {
    type,
    manifest: manifestOf(definition),
    schema: once(() => {
      const { $schema, ...rest } = jsonSchemaOf(definition.model());
      return toMap({ $schema, title: type, description, ...rest });
    }),
    async invoke(call, host) {
      const operation = operations[call.operation];
      if (!operation) throw failure('failed', `${type} has no ${call.operation} operation.`);
      if (call.whatIf && !operation.takesWhatIf) throw failure('failed', `${type} cannot preview a ${call.operation}.`);
      host.signal.throwIfAborted();
      return operation.run(call, host);
    },
    whyUnavailable: async (host) => definition.whyUnavailable?.(host),
    effectsOf: async (input, host) => ({ ...NO_EFFECTS, ...(await definition.effectsOf?.(input, host)) }),
    examples: () => definition.examples.map(({ title, properties }) => ({ title, properties: toMap(properties) })),
    remarks: definition.remarks ?? [],
    exporting: definition.exporting,
    showsSecrets: definition.showsSecrets,
  };
}
