import { placeAt, warningAt, within, writtenAt, type Origin } from '../../../document/origin';
import { parameterLayout } from '../../../document/parameter-source';
import { writtenSecrets } from '../../../document/written-secrets';
import { isSecureType } from '../../../expression/parameter-type';
import { isExpression } from '../../../expression/parse';
import { quoteString } from '../../../expression/tokens';
import type { Diagnostic, Range } from '../../../problem/diagnostic';
import { placeIn } from '../../../text/source';
import { toValue } from '../../../value/plain';
import { isMap } from '../../../value/value';
import { fixOf, insertEntry, removeEntry, replaceValue, type Fix } from '../edits';
import type { DocumentInspection } from '../inspect';
import type { TypeIndex } from '../type-index';
import { analyzedInstancesIn, unitsIn, type AnalysisUnit, type AnalyzedInstance } from '../unit';

/** The plain-text secrets of the unit itself, without those of its groups. */
function secretsIn(unit: AnalysisUnit, types: TypeIndex): Origin[] {
  const instances = analyzedInstancesIn(unit).flatMap(({ instance, child }) =>
    child?.kind === 'group' ? [] : [instance],
  );
  const origins = writtenSecrets({ ...unit.document, instances }, (type) => types.choose({ type })?.schema);
  return origins.filter((origin) => writtenAt(origin) !== '');
}

/** The values that an Include passes to secure parameters. If `parametersContent` is a string, all of it counts. */
function suppliedSecrets({ instance, child }: AnalyzedInstance): Origin[] {
  const content = within(instance.origin, 'properties', 'parametersContent');
  const written = writtenAt(content);
  const secure = [...(child?.document.parameters ?? [])].filter(([, { type }]) => isSecureType(type));
  if (written === undefined || secure.length === 0) return [];
  const origins = isMap(written)
    ? secure.map(([name]) => within(content, ...parameterLayout(written).pathOf(name)))
    : [content];
  return origins.filter((origin) => {
    const value = writtenAt(origin);
    return value !== undefined && !(typeof value === 'string' && isExpression(value));
  });
}

/** The ranges of the text that hold plain-text secrets. */
export const secretRanges = ({ top, types }: DocumentInspection): Range[] =>
  unitsIn(top)
    .flatMap((unit) => [...secretsIn(unit, types), ...unit.instances.flatMap(suppliedSecrets)])
    .map((origin) => placeAt(origin).range);

function moveToParameter(origin: Origin, property: string, { document, kind }: AnalysisUnit): Fix | undefined {
  const isBlock = /[|>]/.test(origin.parsed.source.text.charAt(placeAt(origin).range.start));
  const isWholeString = typeof writtenAt(origin) === 'string' && origin.path.at(-1) === property;
  // Nothing can be supplied for the parameters of a group.
  if (kind === 'group' || isBlock || !isWholeString) return undefined;
  let name = property;
  for (let suffix = 2; document.parameters.has(name); suffix++) name = `${property}${suffix}`;
  return fixOf(
    `Read it from a new secure parameter '${name}'`,
    insertEntry(within(document.origin, 'parameters'), name, toValue({ type: 'secureString' }), 'resources'),
    replaceValue(origin, `[parameters(${quoteString(name)})]`),
  );
}

const plainSecretWarning = (origin: Origin, subject: string, hint: string, fix: Fix | undefined): Diagnostic => ({
  ...warningAt(origin, 'literal-secret', `${subject} is written in the clear, for anyone with the file to read.`, hint),
  fix,
});

export function sensitiveProblems(unit: AnalysisUnit, types: TypeIndex): Diagnostic[] {
  const { origin: top } = unit.document;
  return secretsIn(unit, types).map((origin) => {
    const [section, name = ''] = origin.path.slice(top.path.length);
    if (section === 'parameters') {
      const fix = fixOf('Remove the default value', removeEntry(within(top, section, name, 'defaultValue')));
      return plainSecretWarning(
        origin,
        `The default of the secure parameter '${name}'`,
        'Supply it for each run, or use secret().',
        fix,
      );
    }
    const property = String(origin.path.findLast((step) => typeof step === 'string' && step !== 'secureString'));
    const fix = moveToParameter(origin, property, unit);
    return plainSecretWarning(
      origin,
      `The sensitive property '${property}'`,
      'Use a secure parameter, or secret().',
      fix,
    );
  });
}

/** Removes the source excerpt from every diagnostic on a line that holds a secret. */
export function withoutSensitiveExcerpts(
  problems: readonly Diagnostic[],
  top: AnalysisUnit,
  types: TypeIndex,
): Diagnostic[] {
  if (problems.length === 0) return [];
  const lines = new Set<number>();
  for (const origin of unitsIn(top).flatMap((unit) => secretsIn(unit, types))) {
    const { line: first, range } = placeAt(origin);
    const last = placeIn(origin.parsed.source, { start: range.end, end: range.end }).line;
    for (let line = first; line <= last; line++) lines.add(line);
  }
  return problems.map(({ place, ...problem }) => ({
    ...problem,
    place: place && lines.has(place.line) ? { ...place, excerpt: undefined } : place,
  }));
}
