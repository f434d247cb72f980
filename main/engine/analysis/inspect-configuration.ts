import { resolve } from 'node:path';
import { DiagnosticCollector } from '#shared/document/evaluate-at';
import { valuesOf } from '#shared/document/parameter-source';
import { inspect, type DocumentInspection, type InspectionInput } from '#shared/language/analysis/inspect';
import type { KnownType } from '#shared/language/analysis/known-type';
import { instancesIn, type AnalysisUnit } from '#shared/language/analysis/unit';
import { isTypeName } from '#shared/manifest/type-name';
import { Failure } from '#shared/problem/failure';
import { discover } from '../catalog/discover';
import type { Context } from '../context';
import { readSource } from '../input/read-source';
import type { Configuration } from '../run/request';
import { Types } from '../run/types';

/** An input with the names and kinds of the installed types, but no schemas or included files. It starts no process. */
export function inspectionInput({ document, parameters = new Map(), catalog }: Configuration): InspectionInput {
  return {
    source: document,
    types: catalog?.resources.map((entry) => ({ entry })) ?? [],
    parameters: valuesOf(parameters),
  };
}

async function inspectWithIncludes(input: InspectionInput, read: (path: string) => Promise<string>) {
  const includes = new Map(input.includes);
  for (;;) {
    const inspection = await inspect({ ...input, includes });
    if (inspection.wantedIncludes.length === 0) return { inspection, includes };
    for (const path of inspection.wantedIncludes) {
      const text = await read(path).catch((error: unknown) => {
        if (error instanceof Failure && error.kind !== 'cancelled') return { unreadable: error.message };
        throw error;
      });
      includes.set(path, text);
    }
  }
}

/** Reads the schemas of the types in use. A missing type or an unreadable schema is left for the checks to report. */
async function readUsedTypes(top: AnalysisUnit, types: Types, context: Context): Promise<KnownType[]> {
  const used = new Map<KnownType['entry'], KnownType>();
  const ignored = new DiagnosticCollector();
  for (const instance of top.kind === 'legacy' ? [] : instancesIn(top)) {
    const resource =
      isTypeName(instance.type) && (await ignored.attempt(() => types.openResourceFor(instance, context)));
    if (!resource || used.has(resource.entry)) continue;
    used.set(resource.entry, { entry: resource.entry, schema: await ignored.attempt(() => resource.schema(context)) });
  }
  return [...used.values()];
}

/** Inspects a document with the files that it includes and the schemas of the types that it uses. */
export async function inspectConfiguration(
  configuration: Configuration,
  context: Context,
): Promise<DocumentInspection> {
  const catalog = configuration.catalog ?? (await discover(context));
  const input = inspectionInput({ ...configuration, catalog });
  const root = resolve(context.cwd, configuration.configRoot ?? context.env.DSC_CONFIG_ROOT ?? '');
  const read = async (path: string): Promise<string> => (await readSource(resolve(root, path), catalog, context)).text;
  const { inspection, includes } = await inspectWithIncludes(input, read);
  // Of two entries with one version the first is chosen, so those with a schema go first.
  const types = [...(await readUsedTypes(inspection.top, new Types(catalog), context)), ...input.types];
  return inspect({ ...input, includes, types });
}
