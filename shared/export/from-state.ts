import { failure } from '../problem/failure';
import { formatJson } from '../value/json';
import { toMap } from '../value/plain';
import { EMPTY_MAP, isList, isMap, mapEntries, markSecret, without, type Value, type ValueMap } from '../value/value';
import { desiredProperties, propertiesIn, withoutDefaults } from './desired';
import type { ExportedInstance, ExportNotes, ExportStage } from './instance';

/** A type, as far as its instances in a document depend on it. */
export interface ExportedType {
  readonly type: string;
  readonly schema?: ValueMap;
  /** What every name starts with. Without one, a state's own `_name` is its whole name. */
  readonly noun?: string;
  readonly stage?: ExportStage;
  readonly adapter?: string;
}

const USUAL_KEYS = /^(?:name|id|path|key)$/i;
const LONGEST_LABEL = 200;

export const nounOf = (type: string): string => type.slice(type.indexOf('/') + 1);

/** The values of the keys. Without keys: what looks like one, or else the first text there is. No secret is taken. */
function labelOf(state: ValueMap, schema: ValueMap | undefined): string {
  const textsOf = (names: readonly string[]): string[] =>
    names
      .map((name) => state.get(name))
      .flatMap((value) => (typeof value === 'string' || typeof value === 'bigint' ? String(value) : []));
  const marked = propertiesIn(schema).flatMap(({ name, key }) => (key ? name : []));
  const names = [...state.keys()];
  const [usual] = textsOf([...names.filter((name) => USUAL_KEYS.test(name)), ...names]);
  return (textsOf(marked).join(' ') || (usual ?? '')).replace(/\s+/g, ' ').trim().slice(0, LONGEST_LABEL);
}

/** Item by item, for a list stays a list when its items are parameters. */
const concealed = (value: Value): Value => (isList(value) ? value.map(markSecret) : markSecret(value));

export function instanceFromState(state: ValueMap, source: ExportedType, notes: ExportNotes = {}): ExportedInstance {
  const { type, schema, noun, stage = 'settings', adapter } = source;
  const { chosen = true, leaveOut = [], add = {}, secrets = [], needs = [] } = notes;
  const guarded = mapEntries(without(state, ...leaveOut), (value, name) =>
    secrets.includes(name) ? concealed(value) : value,
  );
  const properties = new Map([...desiredProperties(withoutDefaults(guarded, schema), schema), ...toMap(add)]);
  const ownName = state.get('_name');
  const hasName = typeof ownName === 'string' && ownName !== '';
  const label = hasName ? ownName : labelOf(guarded, schema);
  const name = hasName && noun === undefined ? label : `${noun ?? nounOf(type)} ${label}`.trim();
  const otherKeys = adapter === undefined ? EMPTY_MAP : toMap({ directives: { requireAdapter: adapter } });
  return { type, label, name, stage, chosen, needs, properties, otherKeys };
}

/** An exporter prints whole instances, and has written their properties for a document already. */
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

/** What the instance asks for, on one line and with its secrets masked. */
export const contentOf = ({ properties }: ExportedInstance): string => formatJson(properties);
