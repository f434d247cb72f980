import { formatJson } from '../../value/json';
import { EMPTY_MAP, isList, isMap, valueAt, type Path, type Value, type ValueMap } from '../../value/value';

/** An item of a WinGet 0.2 file's `assertions` or `resources`. */
export interface WinGetUnit {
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

export function textOf(value: Value | undefined): string | undefined {
  if (value === undefined || value === null) return undefined;
  return typeof value === 'string' ? value : formatJson(value);
}

const listOf = (value: Value | undefined): readonly Value[] =>
  isList(value) ? value : value === undefined || value === null ? [] : [value];

function unitOf(item: Value, path: Path, isAssertion: boolean): WinGetUnit {
  const written = isMap(item) ? item : new Map([['resource', item]]);
  const given = written.get('directives');
  const directives = isMap(given) ? given : EMPTY_MAP;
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
export const unitsOf = (root: Value): WinGetUnit[] =>
  ['assertions', 'resources'].flatMap((list) =>
    listOf(valueAt(root, ['properties', list])).map((item, index) =>
      unitOf(item, ['properties', list, index], list === 'assertions'),
    ),
  );
