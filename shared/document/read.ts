import type { z } from 'zod';
import type { SecurityContext } from '../manifest/command';
import type { Diagnostic } from '../problem/diagnostic';
import { readModel } from '../text/read-model';
import {
  asMap,
  EMPTY_MAP,
  isList,
  isMap,
  mapEntries,
  valueAt,
  withEntry,
  type Value,
  type ValueMap,
} from '../value/value';
import {
  fromBicepInstance,
  isBicepOutput,
  isLegacyWinGet,
  isWinGet,
  restoreArrays,
  withoutBicepKeys,
} from './dialects';
import type { Document, Instance } from './document';
import { documentModel, instanceModel, outputModel, parameterModel, securityContextModel } from './model';
import { errorAt, warningAt, within, writtenAt, type Origin } from './origin';
import { DOCUMENT_SCHEMA_URI, isPublishedSchema } from './schema-uri';

export interface DocumentReading {
  readonly document: Document;
  readonly diagnostics: readonly Diagnostic[];
}

type ObjectModel<Fields> = z.ZodType<Fields> & {
  readonly out: { readonly shape: Readonly<Record<string, z.ZodType>> };
};

interface SecuredPart {
  readonly directives?: { readonly securityContext?: SecurityContext };
  readonly metadata?: ValueMap;
}

const OLD_SECURITY_CONTEXT = ['metadata', 'Microsoft.DSC', 'securityContext'];

class DocumentReader {
  readonly diagnostics: Diagnostic[] = [];

  read(origin: Origin): Document {
    const written = writtenAt(origin);
    const root = asMap(written);
    const fields = isLegacyWinGet(written)
      ? this.refuseLegacyWinGet(origin)
      : this.fields(documentModel, outerLevel(written), origin);
    if (fields.$schema !== undefined && !isPublishedSchema(fields.$schema)) {
      const message = `'${fields.$schema}' is not a published $schema of DSC documents.`;
      this.diagnostics.push(
        warningAt(within(origin, '$schema'), 'unknown-schema', message, `Use ${DOCUMENT_SCHEMA_URI}`),
      );
    }
    return {
      origin,
      schema: fields.$schema,
      metadata: fields.metadata ?? EMPTY_MAP,
      directives: { ...fields.directives, securityContext: this.securityContext(fields, origin) },
      parameters: this.section(parameterModel, within(origin, 'parameters')),
      variables: fields.variables ?? EMPTY_MAP,
      functions: fields.functions ?? [],
      instances: this.instances(root, origin),
      outputs: this.section(outputModel, within(origin, 'outputs')),
    };
  }

  private refuseLegacyWinGet(origin: Origin): Partial<z.output<typeof documentModel>> {
    const message = 'This is a WinGet 0.2 file, which is another format than a DSC v3 document.';
    const hint = "Convert it with 'dsc-console config convert', or open it in the console.";
    this.diagnostics.push(
      errorAt(within(origin, 'properties', 'configurationVersion'), 'legacy-winget', message, hint),
    );
    return {};
  }

  /** Validates against the model. On failure, records the diagnostics and returns the keys that are valid. */
  private fields<Fields>(model: ObjectModel<Fields>, value: Value, { parsed, path }: Origin): Partial<Fields> {
    const reading = readModel(model, value, parsed, path);
    if (reading.ok) return reading.model;
    this.diagnostics.push(...reading.diagnostics);
    const valid = Object.entries(model.out.shape).map(([key, field]) => [
      key,
      field.safeParse(valueAt(value, [key])).data,
    ]);
    return Object.fromEntries(valid) as Partial<Fields>;
  }

  private section<Fields>(model: ObjectModel<Fields>, origin: Origin): Map<string, Partial<Fields>> {
    const written = writtenAt(origin);
    const entries = isMap(written) ? [...written] : [];
    return new Map(entries.map(([name, value]) => [name, this.fields(model, value, within(origin, name))]));
  }

  private instances(root: ValueMap, origin: Origin): Instance[] {
    const written = root.get('resources');
    const entries: [string | number, Value][] = isList(written) || isMap(written) ? [...written.entries()] : [];
    const instances = entries.map(([step, value]) => this.instance(value, root, within(origin, 'resources', step)));
    return instances.filter((instance) => instance !== undefined);
  }

  private instance(written: Value, root: ValueMap, origin: Origin): Instance | undefined {
    const step = origin.path.at(-1);
    const symbol = typeof step === 'string' ? step : undefined;
    const value = isMap(written) && isBicepOutput(root) ? fromBicepInstance(written, symbol) : written;
    const { apiVersion, ...fields } = this.fields(instanceModel, value, origin);
    if (!isMap(value)) return undefined;
    const type = value.get('type');
    return {
      ...fields,
      origin,
      symbol,
      name: fields.name ?? '',
      type: typeof type === 'string' ? type : '',
      requireVersion: fields.requireVersion ?? apiVersion,
      directives: { ...fields.directives, securityContext: this.securityContext(fields, origin) },
      properties:
        fields.properties && [root, origin.parsed.value].some(isWinGet)
          ? mapEntries(fields.properties, restoreArrays)
          : fields.properties,
    };
  }

  /** Reads the `securityContext` directive, or else its deprecated form under `metadata`. */
  private securityContext({ directives, metadata }: SecuredPart, origin: Origin): SecurityContext | undefined {
    const current = directives?.securityContext;
    const written = valueAt(metadata, OLD_SECURITY_CONTEXT.slice(1)) ?? null;
    if (written === null) return current;
    const at = within(origin, ...OLD_SECURITY_CONTEXT);
    const reading = readModel(securityContextModel, written, at.parsed, at.path);
    if (!reading.ok) {
      this.diagnostics.push(...reading.diagnostics);
      return current;
    }
    this.diagnostics.push(
      current === undefined || current === reading.model
        ? warningAt(at, 'deprecated-key', 'A securityContext under metadata is deprecated.', "Move it to 'directives'.")
        : errorAt(
            at,
            'invalid-value',
            `The securityContext is '${reading.model}' here, but '${current}' under directives.`,
            'Keep only the directive.',
          ),
    );
    return current ?? reading.model;
  }
}

/** The document with its long sections emptied. Their entries are read one by one, so an error affects only one. */
function outerLevel(written: Value | undefined): Value {
  if (!isMap(written)) return written ?? EMPTY_MAP;
  const isBicep = isBicepOutput(written);
  let outer = isBicep ? withoutBicepKeys(written) : written;
  const resources = outer.get('resources');
  if (isList(resources) || (isBicep && isMap(resources))) outer = withEntry(outer, 'resources', []);
  return mapEntries(outer, (value, key) =>
    isMap(value) && ['parameters', 'outputs'].includes(key) ? EMPTY_MAP : value,
  );
}

function duplicates(instances: readonly Instance[]): Diagnostic[] {
  const seen = new Set<string>();
  return instances.flatMap(({ type, name, origin }) => {
    const identity = `${type.toLowerCase()}:${name}`;
    const isRepeat = seen.has(identity);
    seen.add(identity);
    const message = `Two instances of ${type} have the name '${name}'.`;
    return isRepeat
      ? [errorAt(within(origin, 'name'), 'duplicate-instance', message, 'Give each a name of its own.')]
      : [];
  });
}

/** Reads the document at the origin. It never throws: a run stops at an error diagnostic, but the editor continues. */
export function readDocument(origin: Origin, { mayRepeatNames = false } = {}): DocumentReading {
  const reader = new DocumentReader();
  const document = reader.read(origin);
  return { document, diagnostics: [...reader.diagnostics, ...(mayRepeatNames ? [] : duplicates(document.instances))] };
}
