import { GROUP_TYPES, groupKindOf, type Instance } from '../../../document/document';
import { placeAt, warningAt, within, writtenAt, type Origin } from '../../../document/origin';
import { checkVersion } from '../../../document/version-directive';
import { isTypeName } from '../../../manifest/type-name';
import { parseRequirement } from '../../../manifest/version-requirement';
import type { Diagnostic } from '../../../problem/diagnostic';
import { Failure } from '../../../problem/failure';
import { nearestName } from '../../../problem/suggest';
import { fixOf } from '../edits';
import type { TypeIndex } from '../type-index';
import { analyzedInstancesIn, type AnalyzedInstance, type AnalysisUnit } from '../unit';

/** Bicep writes the version in the type. */
function requirementOrigin({ origin }: Instance): Origin {
  const key = ['requireVersion', 'apiVersion'].find((name) => writtenAt(within(origin, name)) !== undefined);
  return within(origin, key ?? 'type');
}

function failuresOf(check: () => unknown): readonly Diagnostic[] {
  try {
    check();
    return [];
  } catch (error) {
    if (error instanceof Failure) return error.diagnostics;
    throw error;
  }
}

function invalidRequirement(instance: Instance): Diagnostic[] {
  const { requireVersion } = instance;
  const causes = requireVersion === undefined ? [] : failuresOf(() => parseRequirement(requireVersion));
  return causes.map((cause) => ({ ...cause, code: 'invalid-version', place: placeAt(requirementOrigin(instance)) }));
}

/** Only a warning, since the document may be meant for another machine. */
function unknownType({ type, origin }: Instance, nearest: string | undefined): Diagnostic {
  const at = within(origin, 'type');
  const hint = nearest === undefined ? 'Its properties cannot be checked here.' : `Did you mean '${nearest}'?`;
  const problem = warningAt(at, 'unknown-type', `The type '${type}' is not installed on this machine.`, hint);
  if (nearest === undefined) return problem;
  const { range } = placeAt(at, { start: 0, end: type.length });
  return { ...problem, fix: fixOf(`Change to '${nearest}'`, { range, text: nearest }) };
}

function availability(
  { instance, known }: AnalyzedInstance,
  types: TypeIndex,
  nearestTo: (type: string) => string | undefined,
): Diagnostic[] {
  const { type, origin } = instance;
  if (!isTypeName(type) || groupKindOf(type)) return [];
  if (known) {
    const { deprecationMessage } = known.entry;
    if (deprecationMessage === undefined) return [];
    return [
      warningAt(within(origin, 'type'), 'deprecated-type', `The type '${type}' is deprecated.`, deprecationMessage),
    ];
  }
  const versions = [...new Set(types.versionsOf(type).map(({ entry }) => entry.version))];
  if (versions.length === 0) return [unknownType(instance, nearestTo(type))];
  const message = `No installed version of '${type}' has the version or the adapter that the instance requires.`;
  return [warningAt(requirementOrigin(instance), 'unknown-version', message, `Installed: ${versions.join(', ')}.`)];
}

export function typeProblems(unit: AnalysisUnit, types: TypeIndex): Diagnostic[] {
  const nearest = new Map<string, string | undefined>();
  const nearestTo = (type: string): string | undefined => {
    if (!nearest.has(type)) {
      nearest.set(
        type,
        nearestName(type, [...types.latest.map(({ entry }) => entry.type), ...Object.values(GROUP_TYPES)]),
      );
    }
    return nearest.get(type);
  };
  return [
    ...failuresOf(() => checkVersion(unit.document)),
    ...analyzedInstancesIn(unit).flatMap((analyzed) => [
      ...invalidRequirement(analyzed.instance),
      ...availability(analyzed, types, nearestTo),
    ]),
  ];
}
