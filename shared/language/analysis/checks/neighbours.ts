import { claimsOf, conflictsAmong, conformed, type Claim, type Conflict } from '../../../document/conflicts';
import { groupKindOf } from '../../../document/document';
import type { ExpandedInstance } from '../../../document/expand';
import { placeAt, warningAt, within } from '../../../document/origin';
import { typeKey } from '../../../manifest/type-name';
import type { Diagnostic } from '../../../problem/diagnostic';
import { keyRules } from '../../../schema/keys';
import type { Source } from '../../../text/source';
import { inspect, type DocumentInspection } from '../inspect';
import type { AnalysisUnit } from '../unit';

type ClaimsByType = ReadonlyMap<string, readonly Claim<ExpandedInstance>[]>;

/** The instances that a set would apply. Omits Assertions, which only test, and included files. */
const appliedInstancesIn = ({ instances }: AnalysisUnit): ExpandedInstance[] =>
  instances.flatMap(({ instance, expansion, child, condition = 'on' }) => {
    if (!child) return expansion;
    const isSet = condition === 'on' && child.kind !== 'file' && groupKindOf(instance.type) !== 'assertion';
    return isSet ? appliedInstancesIn(child) : [];
  });

async function claimsIn({ parsed, top }: DocumentInspection): Promise<ClaimsByType> {
  const byType = new Map<string, Claim<ExpandedInstance>[]>();
  for (const claim of await claimsOf(parsed.diagnostics.length > 0 ? [] : appliedInstancesIn(top))) {
    const type = typeKey(claim.owner.instance.type);
    const claims = byType.get(type) ?? [];
    byType.set(type, claims);
    claims.push(claim);
  }
  return byType;
}

const claimsBySource = new WeakMap<Source, ClaimsByType>();

async function claimsOfNeighbour(source: Source): Promise<ClaimsByType> {
  const claims = claimsBySource.get(source) ?? (await claimsIn(await inspect({ source, types: [] })));
  claimsBySource.set(source, claims);
  return claims;
}

function conflictDiagnostic({ first: ours, second: theirs, property }: Conflict<ExpandedInstance>): Diagnostic {
  const { file, line } = placeAt(theirs.instance.origin);
  const other = `'${theirs.name}' in ${file.split(/[\\/]/).at(-1) ?? file}, line ${line},`;
  const message = `${other} manages the same ${ours.instance.type} as '${ours.name}', with another value for '${property}'.`;
  const hint = 'If both documents are applied to one machine, each undoes the other.';
  return warningAt(within(ours.instance.origin, 'properties', property), 'folder-conflict', message, hint);
}

/** Warns where another document manages the same keyed instance differently, under its default parameter values. */
export async function neighbourProblems(
  inspection: DocumentInspection,
  folder: readonly Source[],
): Promise<Diagnostic[]> {
  const { source } = inspection.parsed;
  const neighbours: ClaimsByType[] = [];
  for (const other of folder) if (other.file !== source.file) neighbours.push(await claimsOfNeighbour(other));
  if (neighbours.length === 0) return [];
  const isOurs = ({ instance }: ExpandedInstance): boolean => instance.origin.parsed.source.file === source.file;
  return [...(await claimsIn(inspection))].flatMap(([type, ours]) => {
    const schema = inspection.types.choose({ type })?.schema;
    const theirs = neighbours.flatMap((claims) => claims.get(type) ?? []);
    const conflicts =
      theirs.length > 0 ? conflictsAmong(conformed([...ours, ...theirs], schema), schema ? keyRules(schema) : []) : [];
    return conflicts.filter(({ first, second }) => isOurs(first) && !isOurs(second)).map(conflictDiagnostic);
  });
}
