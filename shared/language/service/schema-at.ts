import { z } from 'zod';
import { groupKindOf } from '../../document/document';
import { includeModel } from '../../document/include';
import { documentModel, instanceModel } from '../../document/model';
import type { Origin } from '../../document/origin';
import type { ResourceEntry } from '../../manifest/entry';
import { jsonSchemaOf, strictModel } from '../../value/model';
import { toMap } from '../../value/plain';
import { EMPTY_MAP, isList, type Path, type ValueMap } from '../../value/value';
import { isAdapter } from '../analysis/adapted';
import type { AnalyzedInstance, AnalysisUnit } from '../analysis/unit';

const { name, type, properties } = instanceModel.out.shape;
const adapterModel = strictModel({
  resources: z.array(strictModel({ name, type, properties })).describe('The instances that the adapter runs.'),
});

const DOCUMENT = toMap(jsonSchemaOf(documentModel));
const INCLUDE = toMap(jsonSchemaOf(includeModel));
const ADAPTER = toMap(jsonSchemaOf(adapterModel));

/** The schema for a part of a document: from our own models, or from a resource. */
export interface SchemaContext {
  /** Absent in the properties of a type whose schema is not known. */
  readonly schema?: ValueMap;
  /** The path of the part, relative to the root of `schema`. */
  readonly path: Path;
  readonly analyzed?: AnalyzedInstance;
  /** The path of the part, relative to its instance. Absent inside the instance's properties. */
  readonly instancePath?: Path;
  /** The adapter that the instance is written under. */
  readonly adapter?: AnalyzedInstance;
}

const instanceAtStep = (
  instances: readonly AnalyzedInstance[],
  step: Path[number] | undefined,
): AnalyzedInstance | undefined => instances.find(({ instance }) => instance.origin.path.at(-1) === step);

/** An adapter may list only the names of a type's properties. */
function listedSchema({ properties: names }: ResourceEntry): ValueMap | undefined {
  const entries = isList(names)
    ? names.flatMap((item) => (typeof item === 'string' ? [[item, EMPTY_MAP] as const] : []))
    : [];
  return entries.length > 0 ? toMap({ properties: new Map(entries) }) : undefined;
}

/** The schema for the `properties` of an instance. */
export function propertiesSchemaOf({ instance, known, child }: AnalyzedInstance): ValueMap | undefined {
  if (child?.kind === 'group') return DOCUMENT;
  if (groupKindOf(instance.type) === 'include') return INCLUDE;
  return isAdapter(instance, known) ? ADAPTER : known && (known.schema ?? listedSchema(known.entry));
}

function inInstance(analyzed: AnalyzedInstance | undefined, rest: Path, adapter?: AnalyzedInstance): SchemaContext {
  if (!analyzed || rest[0] !== 'properties') {
    return {
      schema: adapter ? ADAPTER : DOCUMENT,
      path: ['resources', 0, ...rest],
      analyzed,
      instancePath: rest,
      adapter,
    };
  }
  const path = rest.slice(1);
  const schema = propertiesSchemaOf(analyzed);
  const isItem = schema === ADAPTER && path[0] === 'resources' && path.length > 1;
  return isItem
    ? inInstance(instanceAtStep(analyzed.adapted, path[1]), path.slice(2), analyzed)
    : { schema, path, analyzed, adapter };
}

/** @param origin A part of the unit's own document. */
export function schemaContextAt({ document, instances, kind }: AnalysisUnit, origin: Origin): SchemaContext {
  const path = origin.path.slice(document.origin.path.length);
  if (kind === 'legacy') return { path };
  if (path[0] !== 'resources' || path.length < 2) return { schema: DOCUMENT, path };
  return inInstance(instanceAtStep(instances, path[1]), path.slice(2));
}
