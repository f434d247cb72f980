import { placeAt, within, writtenAt, type Origin } from '../../../document/origin';
import { DOCUMENT_SCHEMA_URI } from '../../../document/schema-uri';
import { literalText } from '../../../expression/ast';
import { isExpression } from '../../../expression/parse';
import { quoteString } from '../../../expression/tokens';
import type { Diagnostic } from '../../../problem/diagnostic';
import { nearestName } from '../../../problem/suggest';
import { escapedFor, fixOf, insertEntry, removeEntry, replaceValue, type Fix } from '../edits';
import { tryParseExpression } from '../expression-locations';
import { isNotKnownYet } from '../not-known';
import type { AnalysisUnit } from '../unit';

/** Whether a name or a loop count is unknown, so that an instance that seems missing may exist in a run. */
export const hasUnknownNames = ({ graph }: AnalysisUnit): boolean => graph.diagnostics.some(isNotKnownYet);

/** Adds quick fixes to the engine's own diagnostics. It finds the value to fix by the diagnostic's position. */
class Fixer {
  private readonly names: ReadonlySet<string>;
  private readonly origins = new Map<number, Origin>();

  constructor(private readonly unit: AnalysisUnit) {
    this.names = new Set(unit.graph.instances.map(({ name }) => name));
    for (const { origin, dependsOn = [] } of unit.document.instances) {
      for (const part of [within(origin, 'name'), ...dependsOn.map((_, index) => within(origin, 'dependsOn', index))]) {
        if (writtenAt(part) !== undefined) this.origins.set(part.parsed.rangeOf(part.path).start, part);
      }
    }
  }

  fixFor({ code, place, message }: Diagnostic): Fix | undefined {
    const top = this.unit.document.origin;
    if (code === 'unknown-schema')
      return fixOf('Use the current $schema', replaceValue(within(top, '$schema'), DOCUMENT_SCHEMA_URI));
    if (code === 'missing-key' && message.includes("$schema'") && place?.range.start === placeAt(top).range.start) {
      return fixOf('Add $schema', insertEntry(top, '$schema', DOCUMENT_SCHEMA_URI, 'resources'));
    }
    const origin = place && this.origins.get(place.range.start);
    const written = origin && writtenAt(origin);
    if (!origin || typeof written !== 'string') return undefined;
    const isName = origin.path.at(-1) === 'name';
    if (isName)
      return code === 'duplicate-instance' && !isExpression(written) ? this.rename(origin, written) : undefined;
    if (code === 'unknown-dependency') return this.fixSpelling(origin, written);
    return code === 'cycle' ? fixOf('Remove this dependency', removeEntry(origin)) : undefined;
  }

  /** Corrects a misspelt dependency: a bare name, or the name in a call of `resourceId()`. */
  private fixSpelling(origin: Origin, entry: string): Fix | undefined {
    const { root } = tryParseExpression(entry);
    const argument = root?.name === 'resourceId' ? root.args[1] : undefined;
    const name = literalText(argument) ?? entry;
    const nearest = this.names.has(name) ? undefined : nearestName(name, this.names);
    if (nearest === undefined) return undefined;
    const edit = argument
      ? { range: placeAt(origin, argument.range).range, text: escapedFor(origin, quoteString(nearest)) }
      : replaceValue(origin, nearest);
    return fixOf(`Change to '${nearest}'`, edit);
  }

  private rename(origin: Origin, name: string): Fix | undefined {
    let suffix = 2;
    while (this.names.has(`${name}-${suffix}`)) suffix++;
    return fixOf(`Rename to '${name}-${suffix}'`, replaceValue(origin, `${name}-${suffix}`));
  }
}

/** The diagnostics that a run would report before its first instance. */
export function engineProblems(unit: AnalysisUnit): Diagnostic[] {
  if (unit.diagnostics.length === 0) return [];
  const fixer = new Fixer(unit);
  const isUncertain = hasUnknownNames(unit);
  return unit.diagnostics.map((problem) => ({
    ...problem,
    severity: isUncertain && problem.code === 'unknown-dependency' ? 'warning' : problem.severity,
    fix: problem.fix ?? fixer.fixFor(problem),
  }));
}
