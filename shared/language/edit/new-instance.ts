import { holdsDocument } from '../../document/document';
import { DOCUMENT_SCHEMA_URI } from '../../document/schema-uri';
import { propertiesIn } from '../../export/desired';
import { nounOf } from '../../export/from-state';
import { escapeLiteral } from '../../expression/parse';
import { insertAt } from '../../text/edit/edit';
import type { Tree } from '../../text/edit/tree';
import { toMap } from '../../value/plain';
import { isList, isMap, valueAt, type Path, type Value, type ValueMap } from '../../value/value';
import type { DocumentEdit, NewInstance } from './action';
import { writableProperties } from './actual-values';
import { composeEdits, dataAt, setPart, sizeOf, type EditStep } from './values';

export interface Addition extends Required<DocumentEdit> {
  readonly name: string;
  /** The properties that were left out because they hold a secret or its placeholder. */
  readonly withheld: readonly string[];
}

const EMPTY_DOCUMENT = toMap({ $schema: DOCUMENT_SCHEMA_URI, resources: [] });

/** Returns `wanted`, with the lowest number appended that makes it unique, if it is taken. */
export function unusedName(wanted: string, isTaken: (name: string) => boolean, gap = ' '): string {
  let name = wanted;
  for (let number = 2; isTaken(name); number++) name = `${wanted}${gap}${number}`;
  return name;
}

export function unusedInstanceName(wanted: string, resources: Value | undefined): string {
  const siblings = isList(resources) || isMap(resources) ? [...resources.entries()] : [];
  const taken = new Set(siblings.map(([step, sibling]) => valueAt(sibling, ['name']) ?? String(step)));
  return unusedName(wanted, (name) => taken.has(escapeLiteral(name)));
}

/** The index of a new instance, or its key if `resources` is a map, as Bicep writes it. */
export function nextStep(resources: Value | undefined, type: string): string | number {
  if (!isMap(resources)) return sizeOf(resources);
  return unusedName(nounOf(type).toLowerCase(), (key) => resources.has(key), '');
}

function startingProperties({ entry, schema }: NewInstance['known'], given: ValueMap): ValueMap {
  const properties = new Map([...(holdsDocument(entry) ? EMPTY_DOCUMENT : []), ...given]);
  // Use null, which fails validation until it is filled in. An invented value might be applied by mistake.
  for (const { name, required, readOnly } of propertiesIn(schema))
    if (required && !readOnly && !properties.has(name)) properties.set(name, null);
  return properties;
}

/** Appends an instance to the document at `at`. Throws if the text's structure does not allow it. */
export function addInstance(tree: Tree, { known, ...given }: NewInstance, at: Path = []): Addition {
  const { type, version, requireAdapter } = known.entry;
  const list = [...at, 'resources'];
  const resources = dataAt(tree, list);
  const name = unusedInstanceName(given.name ?? nounOf(type), resources);
  const { properties, withheld } = writableProperties(given.properties, known.schema);
  const instance = toMap({
    name: escapeLiteral(name),
    type,
    requireVersion: given.pinsVersion && version !== undefined ? `=${version}` : undefined,
    directives: requireAdapter === undefined ? undefined : { requireAdapter },
    properties: startingProperties(known, properties),
  });
  const step = nextStep(resources, type);
  const insert: EditStep = (next) =>
    typeof step === 'number' && step > 0
      ? insertAt(next.text, list, step, instance, next.format)
      : setPart(next, at, ['resources', step], instance);
  const start: EditStep[] = tree.root ? [] : [(next) => setPart(next, [], [], EMPTY_DOCUMENT)];
  return { edits: composeEdits(tree, [...start, insert]), select: [...list, step], name, withheld };
}
