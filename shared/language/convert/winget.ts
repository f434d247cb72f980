import { GROUP_TYPES } from '../../document/document';
import { DOCUMENT_SCHEMA_URI } from '../../document/schema-uri';
import { escapeLiteral } from '../../expression/parse';
import { toMap } from '../../value/plain';
import { formatPath, mapLeaves, valueAt, without, type Path, type Value, type ValueMap } from '../../value/value';
import type { Comment } from './comments';
import { wingetNotes } from './winget-notes';
import { isPackage, PACKAGE_TYPE, packageProperties, packageProperty } from './winget-package';
import { textOf, unitsOf, type WinGetUnit } from './winget-units';

export interface Upgrade {
  readonly value: Value;
  readonly comments: readonly Comment[];
  readonly notes: readonly string[];
}

const NAMES_OLD_SCHEMA = /yaml-language-server:.*configuration-dsc-schema/;

function propertiesOf(unit: WinGetUnit): Value | undefined {
  if (unit.settings === undefined) return undefined;
  // In the old format a bracket starts no expression.
  const settings = mapLeaves(unit.settings, (leaf) => (typeof leaf === 'string' ? escapeLiteral(leaf) : leaf));
  return isPackage(unit) ? packageProperties(settings) : settings;
}

/**
 * Names each unit by its id, or else its package or resource. Names are unique, since dependencies use only the name.
 */
function namesOf(units: readonly WinGetUnit[]): string[] {
  const ids = new Set(units.map(({ id }) => id?.toLowerCase()));
  const taken = new Set<string>();
  return units.map((unit) => {
    const packageId = isPackage(unit) ? textOf(valueAt(propertiesOf(unit), ['id'])) : undefined;
    const wanted = unit.id ?? packageId ?? unit.type.slice(unit.type.indexOf('/') + 1);
    const isFree = (name: string): boolean =>
      !taken.has(name.toLowerCase()) && (name === unit.id || !ids.has(name.toLowerCase()));
    let name = wanted;
    for (let number = 2; !isFree(name); number++) name = `${wanted} ${number}`;
    taken.add(name.toLowerCase());
    return escapeLiteral(name);
  });
}

/** Keys without a DSC v3 counterpart are kept under `metadata`, so nothing is lost. */
function metadataOf({ directives, written }: WinGetUnit): ValueMap | undefined {
  const securityContext = directives.get('securityContext');
  const metadata = new Map([
    ...without(directives, 'securityContext'),
    ...without(written, 'resource', 'id', 'directives', 'settings', 'dependsOn'),
    ...toMap({ winget: securityContext === undefined ? undefined : { securityContext } }),
  ]);
  return metadata.size > 0 ? metadata : undefined;
}

function instanceOf(unit: WinGetUnit, name: string, nameOfId: (id: string) => string): ValueMap {
  const [type, properties] = [isPackage(unit) ? PACKAGE_TYPE : unit.type, propertiesOf(unit)];
  const asserted = { $schema: DOCUMENT_SCHEMA_URI, resources: [{ type, name, properties }] };
  return toMap({
    type: unit.isAssertion ? GROUP_TYPES.assertion : type,
    name,
    dependsOn: unit.dependsOn.length > 0 ? unit.dependsOn.map(nameOfId) : undefined,
    properties: unit.isAssertion ? asserted : properties,
    metadata: metadataOf(unit),
  });
}

/** Maps a path in a WinGet unit to the path in the converted instance. */
function pathInInstance(unit: WinGetUnit, [key, ...rest]: Path): Path {
  const [first = '', ...deeper] = rest;
  switch (key) {
    case 'resource':
      return ['type'];
    case 'id':
      return ['name'];
    case 'dependsOn':
      return [key, ...rest];
    case 'directives':
      return ['metadata', ...(first === 'securityContext' ? ['winget'] : []), ...rest];
    case 'settings':
      return [
        ...(unit.isAssertion ? ['properties', 'resources', 0] : []),
        ...['properties', isPackage(unit) ? packageProperty(String(first)) : first, ...deeper],
      ];
    default:
      return [];
  }
}

function moved(comments: readonly Comment[], units: readonly WinGetUnit[]): Comment[] {
  const indexes = new Map(units.map(({ path }, index) => [formatPath(path), index]));
  return comments.map((comment) => {
    const { path } = comment;
    // A comment on one of the two lists goes above the list's first unit.
    const index = indexes.get(formatPath([...path, 0].slice(0, 3)));
    const unit = index === undefined ? undefined : units[index];
    if (index === undefined || !unit) return { ...comment, path: path.length > 0 ? ['$schema'] : [] };
    return { ...comment, path: ['resources', index, ...pathInInstance(unit, path.slice(3))] };
  });
}

/** A WinGet 0.2 file as a DSC v3 document, in the dialect that WinGet itself reads. */
export function upgradeWinGet(root: Value, comments: readonly Comment[]): Upgrade {
  const units = unitsOf(root);
  const names = namesOf(units);
  const nameOfId = (id: string): string =>
    names[units.findIndex((unit) => unit.id?.toLowerCase() === id.toLowerCase())] ?? escapeLiteral(id);
  const value = toMap({
    $schema: DOCUMENT_SCHEMA_URI,
    metadata: { winget: { processor: { identifier: 'dscv3' } } },
    resources: units.map((unit, index) => instanceOf(unit, names[index] ?? '', nameOfId)),
  });
  const kept = comments.filter(({ text }) => !NAMES_OLD_SCHEMA.test(text));
  return { value, comments: moved(kept, units), notes: wingetNotes(root, units) };
}
