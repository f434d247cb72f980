import { placeAt, within, writtenAt, type Origin } from '../../document/origin';
import { DOCUMENT_SCHEMA_URI } from '../../document/schema-uri';
import { isExpression } from '../../expression/parse';
import type { Diagnostic } from '../../problem/diagnostic';
import { nearestName } from '../../problem/suggest';
import { fixOf, insertEntry, removeEntry, replaceValue, type Fix } from '../edits';
import { isNotKnownYet } from '../not-known';
import type { Unit } from '../unit';

/** A name or a loop count is not known yet, so an instance that seems to be missing may be there in a run. */
export const hasUnknownNames = ({ plan }: Unit): boolean => plan.diagnostics.some(isNotKnownYet);

/** Offers fixes for what the engine's own steps report, which it finds again by their places. */
class Fixer {
  private readonly names: ReadonlySet<string>;
  private readonly origins = new Map<number, Origin>();

  constructor(private readonly unit: Unit) {
    this.names = new Set(unit.plan.members.map(({ name }) => name));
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
    const nearest = code === 'unknown-dependency' ? nearestName(written, this.names) : undefined;
    if (nearest !== undefined) return fixOf(`Change to '${nearest}'`, replaceValue(origin, nearest));
    return code === 'cycle' ? fixOf('Remove this dependency', removeEntry(origin)) : undefined;
  }

  private rename(origin: Origin, name: string): Fix | undefined {
    let suffix = 2;
    while (this.names.has(`${name}-${suffix}`)) suffix++;
    return fixOf(`Rename to '${name}-${suffix}'`, replaceValue(origin, `${name}-${suffix}`));
  }
}

/** What a run would report before its first instance. */
export function engineProblems(unit: Unit): Diagnostic[] {
  if (unit.diagnostics.length === 0) return [];
  const fixer = new Fixer(unit);
  const isUncertain = hasUnknownNames(unit);
  return unit.diagnostics.map((problem) => ({
    ...problem,
    severity: isUncertain && problem.code === 'unknown-dependency' ? 'warning' : problem.severity,
    fix: problem.fix ?? fixer.fixFor(problem),
  }));
}
