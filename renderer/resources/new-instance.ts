import type { KnownType } from '#shared/analysis/known-type';
import { escapeLiteral } from '#shared/expression/parse';
import type { TextEdit } from '#shared/problem/diagnostic';
import { describeProperties } from '#shared/schema/properties';
import { concealSensitive } from '#shared/schema/sensitive';
import { secureValuesAsSecrets } from '#shared/state/secure-value';
import { insertAt } from '#shared/text/edit/edit';
import { parseText } from '#shared/text/parse';
import { toMap } from '#shared/value/plain';
import { MASK } from '#shared/value/secret';
import {
  EMPTY_MAP,
  holdsSecret,
  isList,
  isMap,
  mapLeaves,
  valueAt,
  type Value,
  type ValueMap,
} from '#shared/value/value';
import { plainText } from '../form/schema/text-codecs';

export interface NewInstance {
  readonly known: KnownType;
  /** By default the type's own name. */
  readonly name?: string;
  /** What the user typed into the form, or a state that was found. */
  readonly properties: ValueMap;
  readonly pinsVersion?: boolean;
}

export interface Addition {
  readonly edits: readonly TextEdit[];
  readonly name: string;
  /** The properties that were left out because they hold a secret, or the mask that stands for one. */
  readonly withheld: readonly string[];
}

const ENGINE_KEYS = ['_name', '_securityContext', '_metadata', '_inDesiredState', '_restartRequired'];

const asLiteral = (value: Value): Value =>
  mapLeaves(value, (leaf) => (typeof leaf === 'string' ? escapeLiteral(leaf) : leaf));

function desiredProperties(given: ValueMap, schema: ValueMap): { properties: ValueMap; withheld: string[] } {
  const described = describeProperties(schema);
  const reported = [...ENGINE_KEYS, ...described.filter(({ readOnly }) => readOnly).map(({ name }) => name)];
  const marked = concealSensitive(schema, secureValuesAsSecrets(given));
  const wanted = [...(isMap(marked) ? marked : EMPTY_MAP)].filter(
    ([name, value]) => value !== null && !reported.includes(name),
  );
  const isSecretive = (value: Value): boolean => holdsSecret(value) || plainText(value).includes(MASK);
  const properties = new Map(
    wanted.filter(([, value]) => !isSecretive(value)).map(([name, value]) => [name, asLiteral(value)]),
  );
  // A null is refused until it is filled in, where an invented value might be applied by mistake.
  for (const { name, required, readOnly } of described)
    if (required && !readOnly && !properties.has(name)) properties.set(name, null);
  return { properties, withheld: wanted.filter(([, value]) => isSecretive(value)).map(([name]) => name) };
}

function unusedName(wanted: string, siblings: readonly Value[]): string {
  const taken = new Set(siblings.map((sibling) => valueAt(sibling, ['name'])));
  let name = wanted;
  for (let number = 2; taken.has(escapeLiteral(name)); number++) name = `${wanted} ${number}`;
  return name;
}

/** The edits that put an instance at the end of a document. Fails if the text has no place for one. */
export function addInstance(text: string, { known: { entry, schema = EMPTY_MAP }, ...given }: NewInstance): Addition {
  const resources = valueAt(parseText({ file: '', text }).value, ['resources']);
  const siblings = isList(resources) ? resources : [];
  const name = unusedName(given.name ?? entry.type.slice(entry.type.indexOf('/') + 1), siblings);
  const { properties, withheld } = desiredProperties(given.properties, schema);
  const instance = toMap({
    name: escapeLiteral(name),
    type: entry.type,
    requireVersion: given.pinsVersion ? `=${entry.version}` : undefined,
    directives: entry.requireAdapter === undefined ? undefined : { requireAdapter: entry.requireAdapter },
    properties,
  });
  return { edits: insertAt(text, ['resources'], siblings.length, instance), name, withheld };
}
