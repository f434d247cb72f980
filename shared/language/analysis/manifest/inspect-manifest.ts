import { warningAt, type Origin } from '../../../document/origin';
import { manifestSortOf } from '../../../manifest/manifest-file';
import { readManifest, sortOfContent, type Member } from '../../../manifest/read-manifest';
import { isError, type Diagnostic } from '../../../problem/diagnostic';
import { errorDiagnostic } from '../../../problem/failure';
import { facetsOf, facetsOfChild, propertyNames } from '../../../schema/walk';
import { endOfLine } from '../../../text/edit/lines';
import { parseText, type ParsedText } from '../../../text/parse';
import { unknownKey } from '../../../text/read-model';
import { placeIn, type Source } from '../../../text/source';
import { isList, isMap, type Path, type Value, type ValueMap } from '../../../value/value';
import { manifestSchema } from './manifest-schema';
import { memberProblems } from './member-problems';

export interface ManifestInspection {
  readonly parsed: ParsedText;
  /** Empty unless the file has the right shape. */
  readonly members: readonly Member[];
  /** In the order of the text. */
  readonly diagnostics: readonly Diagnostic[];
}

/** Former key names that the engine still reads, although the schema lists only the current ones. */
const FORMER_KEYS = ['config'];

/** Inside an operation the engine ignores a key that it does not know, so a misspelt one would go unnoticed. */
function ignoredKeys(parsed: ParsedText, schema: ValueMap): Diagnostic[] {
  const visit = (value: Value, facets: readonly ValueMap[], path: Path): Diagnostic[] => {
    if (facets.length === 0 || !(isMap(value) || isList(value))) return [];
    const known = propertyNames(facets);
    const isLoose = known.length > 0 && facets.every((node) => !node.has('additionalProperties'));
    return [...value.entries()].flatMap(([step, item]): Diagnostic[] => {
      if (typeof step === 'string' && isLoose && ![...known, ...FORMER_KEYS, '$schema'].includes(step)) {
        return [{ ...unknownKey(step, known, path, parsed), severity: 'warning' }];
      }
      return visit(item, facetsOfChild(schema, facets, step), [...path, step]);
    });
  };
  return visit(parsed.value ?? null, facetsOf(schema, [schema]), []);
}

const wrongName = (origin: Origin, sort: string): Diagnostic =>
  warningAt(
    origin,
    'manifest-name',
    'The engine will not find this file, as its name does not mark it as a manifest.',
    `End the name in '.dsc.${sort}.${origin.parsed.format}'.`,
  );

/** Limits a diagnostic to its first line. A missing key is reported on the whole object, too much to underline. */
function onOneLine(diagnostic: Diagnostic, source: Source): Diagnostic {
  const { range } = diagnostic.place ?? {};
  if (!range) return diagnostic;
  const end = Math.min(range.end, endOfLine(source.text, range.start));
  return { ...diagnostic, place: placeIn(source, { ...range, end }) };
}

export const inTextOrder = (diagnostics: readonly Diagnostic[]): Diagnostic[] =>
  diagnostics.toSorted((a, b) => (a.place?.range.start ?? 0) - (b.place?.range.start ?? 0));

/** Checks a manifest by its file name and text alone. It never throws. */
export function inspectManifest(source: Source): ManifestInspection {
  const parsed = parseText(source);
  const { value } = parsed;
  if (parsed.diagnostics.some(isError)) return { parsed, members: [], diagnostics: parsed.diagnostics };
  if (value === undefined) {
    const place = placeIn(source, { start: 0, end: 0 });
    return { parsed, members: [], diagnostics: [errorDiagnostic('empty', 'The manifest is empty.', { place })] };
  }
  const named = manifestSortOf(source.file);
  const sort = named ?? (isMap(value) ? sortOfContent(value) : 'resource');
  const reading = readManifest(value, sort, parsed);
  const members = reading.ok ? reading.model : [];
  const diagnostics = inTextOrder([
    ...(named || source.file.startsWith('<') ? [] : [wrongName({ parsed, path: [] }, sort)]),
    ...(reading.ok ? [] : reading.diagnostics),
    ...ignoredKeys(parsed, manifestSchema(sort)),
    ...members.flatMap((member) => memberProblems(member, { parsed, path: member.at })),
  ]);
  return { parsed, members, diagnostics: diagnostics.map((each) => onOneLine(each, source)) };
}
