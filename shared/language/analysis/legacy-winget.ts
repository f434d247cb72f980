import type { Instance } from '../../document/document';
import { errorAt, within, writtenAt, type Origin } from '../../document/origin';
import { readDocument, type DocumentReading } from '../../document/read';
import { escapeLiteral } from '../../expression/parse';
import type { Diagnostic } from '../../problem/diagnostic';
import { formatJson } from '../../value/json';
import { isList, isMap } from '../../value/value';

function textAt(origin: Origin, ...path: (string | number)[]): string | undefined {
  const value = writtenAt(within(origin, ...path)) ?? null;
  if (value === null || isList(value) || isMap(value)) return undefined;
  return typeof value === 'string' ? value : formatJson(value);
}

function itemsAt(origin: Origin): Origin[] {
  const list = writtenAt(origin);
  return isList(list) ? list.map((_, index) => within(origin, index)) : [];
}

/**
 * Reads enough of a WinGet 0.2 file for its outline and dependencies. Its ids ignore case, and are shared by all types.
 */
export function readLegacyWinGet(origin: Origin): DocumentReading {
  const { document, diagnostics: errors } = readDocument(origin);
  // The file is valid in its own format, so the need to convert it is only a warning.
  const diagnostics = errors.map((diagnostic): Diagnostic => ({ ...diagnostic, severity: 'warning' }));
  const items = ['assertions', 'resources'].flatMap((list) => itemsAt(within(origin, 'properties', list)));
  const ids = new Map<string, string>();
  for (const item of items) {
    if (textAt(item, 'resource') === undefined)
      diagnostics.push(errorAt(item, 'missing-key', "'resource' is required."));
    const id = textAt(item, 'id');
    if (id === undefined) continue;
    if (!ids.has(id.toLowerCase())) ids.set(id.toLowerCase(), id);
    else
      diagnostics.push(
        errorAt(within(item, 'id'), 'duplicate-instance', `The id '${id}' is a duplicate.`, 'Give each its own id.'),
      );
  }
  const instances = items.map((item): Instance => {
    const [type = '', symbol] = [textAt(item, 'resource'), textAt(item, 'id')];
    const entries = itemsAt(within(item, 'dependsOn')).map((entry) => textAt(entry) ?? '');
    return {
      origin: item,
      type,
      symbol,
      name: escapeLiteral(symbol ?? textAt(item, 'directives', 'description') ?? type),
      dependsOn: entries.map((entry) => escapeLiteral(ids.get(entry.toLowerCase()) ?? entry)),
    };
  });
  return { document: { ...document, instances }, diagnostics };
}
