import { GROUP_TYPES } from '../../document/document';
import { DOCUMENT_SCHEMA_URI } from '../../document/schema-uri';
import { escapeLiteral } from '../../expression/parse';
import { isTypeName, sameType } from '../../manifest/type-name';
import { quotedList } from '../../text/words';
import { formatJson } from '../../value/json';
import { toMap } from '../../value/plain';
import {
  asMap,
  formatPath,
  isList,
  isMap,
  mapLeaves,
  valueAt,
  without,
  type Path,
  type Value,
  type ValueMap,
} from '../../value/value';
import type { Comment } from './comments';

/** An item of a WinGet 0.2 file's `assertions` or `resources`. */
interface WinGetUnit {
  readonly path: Path;
  readonly isAssertion: boolean;
  readonly written: ValueMap;
  readonly id?: string;
  /** With its module, where the file names one. */
  readonly type: string;
  readonly directives: ValueMap;
  readonly settings: Value | undefined;
  readonly dependsOn: readonly string[];
}

function textOf(value: Value | undefined): string | undefined {
  if (value === undefined || value === null) return undefined;
  return typeof value === 'string' ? value : formatJson(value);
}

const listOf = (value: Value | undefined): readonly Value[] =>
  isList(value) ? value : value === undefined || value === null ? [] : [value];

function unitOf(item: Value, path: Path, isAssertion: boolean): WinGetUnit {
  const written = isMap(item) ? item : new Map([['resource', item]]);
  const given = written.get('directives');
  const directives = asMap(given);
  const [resource = '', module] = [textOf(written.get('resource')), textOf(directives.get('module'))];
  return {
    path,
    isAssertion,
    written,
    id: textOf(written.get('id')),
    type: module === undefined || resource.includes('/') ? resource : `${module}/${resource}`,
    directives,
    settings: written.get('settings') ?? undefined,
    dependsOn: listOf(written.get('dependsOn')).flatMap((entry) => textOf(entry) ?? []),
  };
}

/** The assertions come first, as WinGet checks them first. */
const unitsOf = (root: Value): WinGetUnit[] =>
  ['assertions', 'resources'].flatMap((list) =>
    listOf(valueAt(root, ['properties', list])).map((item, index) =>
      unitOf(item, ['properties', list, index], list === 'assertions'),
    ),
  );

// WinGet has a DSC v3 resource for packages, which takes the place of the PowerShell one.

const PACKAGE_TYPE = 'Microsoft.WinGet/Package';

const isPackage = ({ type }: WinGetUnit): boolean => sameType(type, 'Microsoft.WinGet.DSC/WinGetPackage');

const NAMES = ['id', 'source', 'version', 'useLatest', 'matchOption', 'installMode'];
const TAKES_WORD = ['matchOption', 'installMode'];

/** PowerShell ignores the case of a name, and the new resource does not. */
const packageProperty = (name: string): string =>
  NAMES.find((known) => known.toLowerCase() === name.toLowerCase()) ?? name;

function propertyOf([written, value]: [string, Value]): [string, Value] {
  const name = packageProperty(written);
  if (typeof value !== 'string') return [name, value];
  if (/^ensure$/i.test(name) && /^(?:present|absent)$/i.test(value)) return ['_exist', /^present$/i.test(value)];
  return [name, TAKES_WORD.includes(name) ? value.charAt(0).toLowerCase() + value.slice(1) : value];
}

const packageProperties = (settings: Value): Value =>
  isMap(settings) ? new Map(Array.from(settings, propertyOf)) : settings;

const listed = (names: readonly string[]): string => quotedList(new Set(names));

function keysBesides(value: Value | undefined, known: readonly string[]): string[] {
  return isMap(value) ? [...value.keys()].filter((key) => !known.includes(key)) : [];
}

/** What the new document does differently, and what is left for its author to do. */
function wingetNotes(root: Value, units: readonly WinGetUnit[]): string[] {
  const types = units.filter((unit) => !isPackage(unit)).map(({ type }) => type);
  const modules = types.filter(isTypeName).map((type) => type.slice(0, type.indexOf('/')));
  const malformed = types.filter((type) => !isTypeName(type));
  const ids = units.flatMap(({ id }) => id?.toLowerCase() ?? []);
  const repeated = ids.filter((id, index) => ids.indexOf(id) < index);
  const unknown = [
    ...keysBesides(root, ['$schema', 'properties']),
    ...keysBesides(valueAt(root, ['properties']), ['configurationVersion', 'assertions', 'resources']),
  ];
  return [
    modules.length > 0 &&
      `WinGet 0.2 fetched PowerShell modules by itself, and DSC v3 does not. Install these first: ${listed(modules)}.`,
    malformed.length > 0 && `A type needs the form Module/Resource. Complete these: ${listed(malformed)}.`,
    repeated.length > 0 && `Some ids were used twice, so the later ones got a number: ${listed(repeated)}.`,
    units.some(({ isAssertion }) => isAssertion) &&
      'Each assertion became an Assertion group, which is only tested. If one fails, applying stops there.',
    formatJson(root).includes('${WinGetConfigRoot}') &&
      "Only WinGet fills in ${WinGetConfigRoot}. Elsewhere, use envvar('DSC_CONFIG_ROOT') in an expression.",
    unknown.length > 0 && `These keys mean nothing in WinGet 0.2 and were left out: ${listed(unknown)}.`,
  ].filter((note) => note !== false);
}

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
