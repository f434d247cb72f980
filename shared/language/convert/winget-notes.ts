import { isTypeName } from '../../manifest/type-name';
import { quotedList } from '../../text/words';
import { formatJson } from '../../value/json';
import { isMap, valueAt, type Value } from '../../value/value';
import { isPackage } from './winget-package';
import type { WinGetUnit } from './winget-units';

const listed = (names: readonly string[]): string => quotedList(new Set(names));

function keysBesides(value: Value | undefined, known: readonly string[]): string[] {
  return isMap(value) ? [...value.keys()].filter((key) => !known.includes(key)) : [];
}

/** What the new document does differently, and what is left for its author to do. */
export function wingetNotes(root: Value, units: readonly WinGetUnit[]): string[] {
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
