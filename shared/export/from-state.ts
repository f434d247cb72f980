import { failure } from '../problem/failure';
import { formatJson } from '../value/json';
import { toMap, toPlain, type Plain } from '../value/plain';
import { EMPTY_MAP, isMap, without, type ValueMap } from '../value/value';
import { desiredProperties, propertiesIn, withoutDefaults } from './desired';
import type { ExportedInstance, ExportNotes, ExportStage } from './instance';

/** What the export needs to know about a type to turn its states into instances. */
export interface ExportedType {
  readonly type: string;
  readonly schema?: ValueMap;
  /** The prefix of every instance name. Without one, a state's own `_name` is the whole name. */
  readonly noun?: string;
  readonly stage?: ExportStage;
  readonly adapter?: string;
}

const USUAL_KEYS = /^(?:name|id|path|key)$/i;
const MAX_LABEL_LENGTH = 200;

export const nounOf = (type: string): string => type.slice(type.indexOf('/') + 1);

/** Joins the values of the key properties. Without any, uses a key-like property or the first text. Skips secrets. */
function labelOf(state: ValueMap, schema: ValueMap | undefined): string {
  const textsOf = (names: readonly string[]): string[] =>
    names
      .map((name) => state.get(name))
      .flatMap((value) => (typeof value === 'string' || typeof value === 'bigint' ? String(value) : []));
  const marked = propertiesIn(schema).flatMap(({ name, key }) => (key ? name : []));
  const names = [...state.keys()];
  const [usual] = textsOf([...names.filter((name) => USUAL_KEYS.test(name)), ...names]);
  return (textsOf(marked).join(' ') || (usual ?? '')).replace(/\s+/g, ' ').trim().slice(0, MAX_LABEL_LENGTH);
}

/** A state as a type's export rules take it. */
export const fieldsOf = (state: ValueMap): Record<string, Plain> =>
  Object.fromEntries(Array.from(state, ([name, value]) => [name, toPlain(value)]));

export function instanceFromState(state: ValueMap, source: ExportedType, notes: ExportNotes = {}): ExportedInstance {
  const { type, schema, noun, stage = 'settings', adapter } = source;
  const { chosen = true, leaveOut = [], add = {}, needs = [] } = notes;
  const kept = without(state, ...leaveOut);
  const properties = new Map([...desiredProperties(withoutDefaults(kept, schema), schema), ...toMap(add)]);
  const ownName = state.get('_name');
  const hasName = typeof ownName === 'string' && ownName !== '';
  const label = hasName ? ownName : labelOf(kept, schema);
  const name = hasName && noun === undefined ? label : `${noun ?? nounOf(type)} ${label}`.trim();
  const otherKeys = adapter === undefined ? EMPTY_MAP : toMap({ directives: { requireAdapter: adapter } });
  return { type, label, name, stage, chosen, needs, properties, otherKeys };
}

/** An exporter prints whole instances, whose properties are already written for a document. */
export function instanceFromExporter(printed: ValueMap, exporter: string): ExportedInstance {
  const [type, given, properties = EMPTY_MAP] = ['type', 'name', 'properties'].map((key) => printed.get(key));
  if (typeof type !== 'string' || !isMap(properties)) {
    throw failure(
      'failed',
      `${exporter} exported an instance that has no 'type', or whose 'properties' are no object.`,
    );
  }
  const name = typeof given === 'string' ? given : `${nounOf(type)} ${labelOf(properties, undefined)}`.trim();
  const otherKeys = without(printed, 'type', 'name', 'properties', 'executionInformation');
  return { type, label: name, name, stage: 'settings', chosen: true, needs: [], properties, otherKeys };
}

/** The instance's properties on one line, with secrets redacted. */
export const contentOf = ({ properties }: ExportedInstance): string => formatJson(properties);
