import { sameType } from '../../manifest/type-name';
import { isMap, type Value } from '../../value/value';
import type { WinGetUnit } from './winget-units';

// WinGet has a DSC v3 resource for packages, which takes the place of the PowerShell one.

export const PACKAGE_TYPE = 'Microsoft.WinGet/Package';

export const isPackage = ({ type }: WinGetUnit): boolean => sameType(type, 'Microsoft.WinGet.DSC/WinGetPackage');

const NAMES = ['id', 'source', 'version', 'useLatest', 'matchOption', 'installMode'];
const TAKES_WORD = ['matchOption', 'installMode'];

/** PowerShell ignores the case of a name, and the new resource does not. */
export const packageProperty = (name: string): string =>
  NAMES.find((known) => known.toLowerCase() === name.toLowerCase()) ?? name;

function propertyOf([written, value]: [string, Value]): [string, Value] {
  const name = packageProperty(written);
  if (typeof value !== 'string') return [name, value];
  if (/^ensure$/i.test(name) && /^(?:present|absent)$/i.test(value)) return ['_exist', /^present$/i.test(value)];
  return [name, TAKES_WORD.includes(name) ? value.charAt(0).toLowerCase() + value.slice(1) : value];
}

export const packageProperties = (settings: Value): Value =>
  isMap(settings) ? new Map(Array.from(settings, propertyOf)) : settings;
