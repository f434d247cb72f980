import { placeAt } from '../../document/origin';
import { literalText } from '../../expression/ast';
import { encodeUriComponent } from '../../expression/functions/encoding';
import { escapeQuotes } from '../../expression/tokens';
import type { Range, TextEdit } from '../../problem/diagnostic';
import { inlineYaml } from '../../text/edit/write-yaml';
import { escapedFor, replaceKey, replaceValue } from '../analysis/edits';
import type { DocumentInspection } from '../analysis/inspect';
import type { Mention } from './mentions';
import { occurrencesAt, type Occurrences } from './navigation';

export interface RefusedRename {
  /** The message to show. */
  readonly refusal: string;
}

export interface RenameTarget {
  readonly name: string;
  readonly range: Range;
}

export interface RenameResult {
  readonly edits: TextEdit[];
  /** A warning about uses that the edits may have missed. */
  readonly caution?: string;
  /** The old name, if it is that of a parameter that files outside the document may set. */
  readonly parameter?: string;
}

/** Warns of calls such as `parameters(concat(…))`, which may read any name, depending on the values in a run. */
function cautionFor({ kind, name, unit }: Mention): string | undefined {
  const reader = `${kind}s`;
  const expressions = unit.expressions.filter(
    ({ calls, stage }) =>
      (kind === 'variable' || stage !== 'function') &&
      calls.some((call) => call.name === reader && literalText(call.args[0]) === undefined),
  );
  if (expressions.length === 0) return undefined;
  const lines = expressions.map(({ origin }) => placeAt(origin).line);
  const place = `${lines.length > 1 ? 'lines' : 'line'} ${lines.join(', ')}`;
  return `On ${place}, ${reader}() works out a name with an expression. If that can give '${name}', change it yourself.`;
}

/** Whether a dependency on the instance has a computed name. A rename would silently break it. */
function hasComputedUse({ here: { unit }, all }: Occurrences, declaration: Mention): boolean {
  const isIn = ({ origin }: Mention, path: readonly unknown[]): boolean =>
    path.every((step, at) => origin.path[at] === step);
  return unit.graph.instances.some((expanded) =>
    unit.graph.needsOf(expanded).dependencies.some(({ on, origin, kind }) => {
      if (kind === 'serial' || !isIn(declaration, on.instance.origin.path)) return false;
      return !all.some((use) => !use.isDeclaration && isIn(use, (origin ?? expanded.instance.origin).path));
    }),
  );
}

function renamable(inspection: DocumentInspection, offset: number): Occurrences | RefusedRename {
  if (inspection.parsed.diagnostics.length > 0)
    return { refusal: 'Fix the syntax error first, or some uses would be missed.' };
  const found = occurrencesAt(inspection, offset);
  if (!found || found.here.kind === 'function')
    return { refusal: 'Only a parameter, a variable or an instance can be renamed.' };
  const { kind, name, unit } = found.here;
  const declaration = found.all.find(({ isDeclaration }) => isDeclaration);
  if (!declaration) return { refusal: `The ${kind} '${name}' is not declared.` };
  if (declaration.form === 'computed')
    return { refusal: 'The name of this instance is an expression. Edit that instead.' };
  if (unit.expressions.some(({ parseError }) => parseError))
    return { refusal: 'Fix the faulty expression first, or some uses would be missed.' };
  if (kind === 'instance' && hasComputedUse(found, declaration)) {
    return {
      refusal: `Another instance works out the name '${name}' with an expression, which a rename cannot change.`,
    };
  }
  return found;
}

/** The name at the offset, if it can be renamed. */
export function renameTargetAt(inspection: DocumentInspection, offset: number): RenameTarget | RefusedRename {
  const found = renamable(inspection, offset);
  return 'refusal' in found ? found : { name: found.here.name, range: found.here.range };
}

/** Whether the name needs no escaping in any string, and no quotes in YAML. */
const isSimple = (name: string): boolean => /^[\w./ -]+$/.test(name) && inlineYaml(name, true) === name;

function editFor(mention: Mention, name: string): TextEdit[] {
  const { form, range, origin } = mention;
  if (form === 'computed') return [];
  if (form === 'id') return [{ range, text: encodeUriComponent(name) }];
  if (form === 'literal') return [{ range, text: escapedFor(origin, escapeQuotes(name)) }];
  if (isSimple(name)) return [{ range, text: name }];
  return [(form === 'key' ? replaceKey : replaceValue)(origin, name)];
}

/** The edits that rename a parameter, a variable or an instance, with all its uses. */
export function renameAt(inspection: DocumentInspection, offset: number, name: string): RenameResult | RefusedRename {
  const found = renamable(inspection, offset);
  if ('refusal' in found) return found;
  const { here, all, mentions } = found;
  if (/^\s*(?:$|\[)|[\r\n]/.test(name))
    return { refusal: "A name must be one line of text that does not start with '['." };
  if (here.unit.kind === 'inline' && !isSimple(name)) {
    return { refusal: 'Inside included text, a new name may hold only letters, digits, spaces and - _ . /' };
  }
  const isTaken = mentions.some(
    (other) =>
      other.isDeclaration &&
      other.unit === here.unit &&
      other.kind === here.kind &&
      other.name === name &&
      other.symbol !== here.symbol,
  );
  if (isTaken) return { refusal: `Another ${here.kind} already has the name '${name}'.` };
  return {
    edits: all.flatMap((mention) => editFor(mention, name)),
    caution: cautionFor(here),
    parameter: here.kind === 'parameter' && here.unit.kind === 'top' ? here.name : undefined,
  };
}
