import { errorAt, warningAt, within, type Origin } from '../../document/origin';
import { ExpressionError } from '../../expression/error';
import { isExpression, parseStatement } from '../../expression/parse';
import { adaptedManifestModel } from '../../manifest/adapted-manifest';
import type { Command } from '../../manifest/command';
import { resourceKindOf } from '../../manifest/entry';
import { extensionManifestModel } from '../../manifest/extension-manifest';
import { manifestFileTypeOf, type ManifestFileType } from '../../manifest/manifest-file';
import { inferFileType, manifestListModel, readManifest, type DeclaredManifest } from '../../manifest/read-manifest';
import { resourceManifestModel, type ResourceManifest } from '../../manifest/resource-manifest';
import { parseVersion } from '../../manifest/version';
import { isError, type Diagnostic } from '../../problem/diagnostic';
import { errorDiagnostic } from '../../problem/failure';
import { schemaWarnings } from '../../schema/validate';
import { facetsOf, facetsOfChild, propertyNames } from '../../schema/walk';
import { endOfLine } from '../../text/edit/lines';
import { parseText, type ParsedText } from '../../text/parse';
import { unknownKey } from '../../text/read-model';
import { placeIn, type Source } from '../../text/source';
import { jsonSchemaOf } from '../../value/model';
import { toMap } from '../../value/plain';
import { isList, isMap, type Path, type Value, type ValueMap } from '../../value/value';

const MODELS = {
  resource: resourceManifestModel,
  adaptedresource: adaptedManifestModel,
  extension: extensionManifestModel,
  manifests: manifestListModel,
};

const schemas: Partial<Record<ManifestFileType, ValueMap>> = {};

export const manifestSchema = (fileType: ManifestFileType): ValueMap =>
  (schemas[fileType] ??= toMap(jsonSchemaOf(MODELS[fileType])));

// Problems of a manifest that has the right shape, which would otherwise show only when it is used.

function conditionProblems(condition: string | undefined, origin: Origin): Diagnostic[] {
  if (condition === undefined) return [];
  const at = within(origin, 'condition');
  if (!isExpression(condition)) {
    return [errorAt(at, 'invalid-value', "'condition' must be an expression.", 'Put it between [ and ].')];
  }
  try {
    parseStatement(condition);
    return [];
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
    return [errorAt(at, error.code, error.message, error.hint)];
  }
}

function versionProblems(version: string, origin: Origin): Diagnostic[] {
  if (parseVersion(version).kind === 'semantic') return [];
  const message = `'${version}' is not a semantic version, so no range such as '^1.2' can select it.`;
  return [warningAt(within(origin, 'version'), 'version-form', message, 'Write it as 1.4.0 is written.')];
}

const schemaProblems = (schema: ValueMap, origin: Origin): Diagnostic[] =>
  schemaWarnings(schema).map((warning) => warningAt(origin, 'schema-ignored', warning));

const takesInput = ({ input, args = [] }: Command): boolean =>
  input !== undefined || args.some((item) => typeof item !== 'string' && 'jsonInputArg' in item);

function resourceProblems(manifest: ResourceManifest, origin: Origin): Diagnostic[] {
  const { schema, validate, whatIf } = manifest;
  const problems = schema && 'embedded' in schema ? schemaProblems(schema.embedded, within(origin, 'schema')) : [];
  const isPlain = resourceKindOf(manifest) === 'resource';
  if (isPlain && !schema && !validate) {
    const message = "There is neither a 'schema' nor a 'validate' operation, so every call with an input will fail.";
    problems.push(
      warningAt(within(origin, 'type'), 'no-schema', message, "Add a JSON Schema under 'schema.embedded'."),
    );
  }
  if (isPlain && !manifest.get && manifest.set) {
    problems.push(warningAt(within(origin, 'set'), 'no-get', "A set reads the state first, and there is no 'get'."));
  }
  for (const name of ['set', 'test', 'delete', 'validate'] as const) {
    const command = manifest[name];
    if (!command || takesInput(command)) continue;
    const hint = "Add 'input: stdin', or a jsonInputArg among its args.";
    problems.push(
      warningAt(within(origin, name), 'no-input', `The ${name} operation is never given the instance.`, hint),
    );
  }
  if (whatIf) {
    const hint = 'Put a whatIfArg among the args of set.';
    problems.push(warningAt(within(origin, 'whatIf'), 'deprecated-key', 'The whatIf operation is deprecated.', hint));
  }
  return problems;
}

const manifestProblems = (declared: DeclaredManifest, origin: Origin): Diagnostic[] => [
  ...conditionProblems(declared.manifest.condition, origin),
  ...versionProblems(declared.manifest.version, origin),
  ...(declared.fileType === 'resource' ? resourceProblems(declared.manifest, origin) : []),
  ...(declared.fileType === 'adaptedresource'
    ? schemaProblems(declared.manifest.schema, within(origin, 'schema'))
    : []),
];

export interface ManifestInspection {
  readonly parsed: ParsedText;
  /** Empty unless the file has the right shape. */
  readonly manifests: readonly DeclaredManifest[];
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

const wrongName = (origin: Origin, fileType: string): Diagnostic =>
  warningAt(
    origin,
    'manifest-name',
    'The engine will not find this file, as its name does not mark it as a manifest.',
    `End the name in '.dsc.${fileType}.${origin.parsed.format}'.`,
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
  if (parsed.diagnostics.some(isError)) return { parsed, manifests: [], diagnostics: parsed.diagnostics };
  if (value === undefined) {
    const place = placeIn(source, { start: 0, end: 0 });
    return { parsed, manifests: [], diagnostics: [errorDiagnostic('empty', 'The manifest is empty.', { place })] };
  }
  const named = manifestFileTypeOf(source.file);
  const fileType = named ?? (isMap(value) ? inferFileType(value) : 'resource');
  const reading = readManifest(value, fileType, parsed);
  const manifests = reading.ok ? reading.model : [];
  const diagnostics = inTextOrder([
    ...(named || source.file.startsWith('<') ? [] : [wrongName({ parsed, path: [] }, fileType)]),
    ...(reading.ok ? [] : reading.diagnostics),
    ...ignoredKeys(parsed, manifestSchema(fileType)),
    ...manifests.flatMap((declared) => manifestProblems(declared, { parsed, path: declared.at })),
  ]);
  return { parsed, manifests, diagnostics: diagnostics.map((each) => onOneLine(each, source)) };
}
