import { resolve } from 'node:path';
import { withEntry, type ValueMap } from '#shared/value/value';

/** An undo as the states alone suggest it. */
interface Suggestion {
  readonly properties: ValueMap;
  /** Those whose old value is to come back. */
  readonly restored: readonly string[];
  /** What the run asked for. */
  readonly desired: ValueMap;
  readonly wasRemoved: boolean;
  /** The folder of the run's document. */
  readonly folder?: string;
}

/** Without properties, nothing can be undone. */
interface Amended {
  readonly properties?: ValueMap;
  readonly loss?: string;
}

/** A revert may be run from anywhere, so a path cannot start at the document's folder. */
function anchored({ properties, folder }: Suggestion, name: string): ValueMap {
  const path = properties.get(name);
  if (folder === undefined || typeof path !== 'string' || path.startsWith('~')) return properties;
  return withEntry(properties, name, resolve(folder, path));
}

/** By default the list only adds, which would leave in it what the run put there. */
const exact = ({ properties, restored }: Suggestion, list: string): ValueMap =>
  restored.includes(list) ? withEntry(properties, 'membership', 'exact') : properties;

function user(undo: Suggestion): Amended {
  if (!undo.wasRemoved) return { properties: exact(undo, 'groups') };
  const gone = undo.desired.get('removeHome') === true ? 'its password and its files' : 'its password';
  return { properties: undo.properties, loss: `The account comes back without ${gone}.` };
}

function host({ properties, desired, wasRemoved }: Suggestion): Amended {
  const tookBoth = wasRemoved && !desired.has('address') && !desired.has('family');
  return {
    properties,
    loss: tookBoth ? 'If the name had both an IPv4 and an IPv6 entry, only the first comes back.' : undefined,
  };
}

function npmPackage(undo: Suggestion): Amended {
  // The source holds the new version, and the registry's package of that name may be a stranger's.
  if (undo.restored.includes('version') && !undo.wasRemoved && undo.properties.has('source'))
    return { loss: "It was replaced from a 'source', and where the earlier version came from is not known." };
  return { properties: anchored(undo, 'source') };
}

/** A document may write a type in any case. */
const AMENDMENTS = new Map<string, (undo: Suggestion) => Amended>([
  ['dscconsole/gitconfig', (undo) => ({ properties: anchored(undo, 'repository') })],
  ['dscconsole/group', (undo) => ({ properties: exact(undo, 'members') })],
  ['dscconsole/host', host],
  ['dscconsole/npmpackage', npmPackage],
  ['dscconsole/user', user],
]);

/** Adds what the undoing of a built-in type needs, and its states do not tell. */
export const amend = (type: string, undo: Suggestion): Amended =>
  AMENDMENTS.get(type.toLowerCase())?.(undo) ?? { properties: undo.properties };
