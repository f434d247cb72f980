import { realpath } from 'node:fs/promises';
import { isAbsolute, resolve } from 'node:path';
import { configRootOf } from '#platform/environment';
import { FileView, type Overlay } from '#platform/files/file-view';
import { groupKindOf, type Instance } from '#shared/document/document';
import { DiagnosticCollector, withPosition } from '#shared/document/evaluate-at';
import { includeModel } from '#shared/document/include';
import type { PeekAtFile } from '#shared/document/instance-counter';
import { errorAt, within, type Origin } from '#shared/document/origin';
import { parametersIn, readParameters, type SuppliedParameters } from '#shared/document/parameter-source';
import { formatCycle } from '#shared/graph/order';
import { LIMITS } from '#shared/limits';
import { Failure } from '#shared/problem/failure';
import { decodeText } from '#shared/text/encoding';
import { parseStrictly, type ParsedText } from '#shared/text/parse';
import { readModel } from '#shared/text/read-model';
import type { Source } from '#shared/text/source';
import {
  EMPTY_MAP,
  holdsSecret,
  isMap,
  isSecret,
  mapEntries,
  markSecret,
  unwrapSecret,
  type ValueMap,
} from '#shared/value/value';
import type { Catalog } from '../catalog/catalog';
import type { Context } from '../context';
import { readSource } from '../input/read-source';
import { readTextFile } from '../input/read-text-file';
import { perRun } from '../per-run';

/** Inputs pinned so that two runs of a document evaluate alike: the time of `utcNow()` and each included file. */
export interface PinnedInputs {
  readonly time: Date;
  readonly sources: Map<string, Source>;
}

/** How a document was reached from the top one. */
export interface Nesting {
  readonly depth: number;
  /** The groups and Includes on the way, from the outermost. */
  readonly holders: readonly Instance[];
  /** The real paths of the included files on the way. */
  readonly files: readonly string[];
  readonly pinned?: PinnedInputs;
  /** In a plan, the pending writes, so that an included file is read as an earlier instance will write it. */
  readonly overlay?: Overlay;
}

/** A document to load: the top one, or that of a Group, an Assertion or an Include. */
export interface Child {
  readonly origin: Origin;
  readonly parameters: SuppliedParameters;
  readonly nesting: Nesting;
}

export const TOP_LEVEL: Nesting = { depth: 0, holders: [], files: [] };

const refuse = (origin: Origin, code: string, message: string, hint?: string): Failure =>
  new Failure('invalid', [errorAt(origin, code, message, hint)]);

const includedPath = (path: string, context: Context): string => resolve(configRootOf(context), path);

const parsedFiles = perRun<ParsedText>();

/** Caches parsing by file name and text. The file itself is reread at each Include, as the run may have changed it. */
const parseFile = (source: Source, context: Context): ParsedText =>
  parsedFiles(context, `${source.file}\n${source.text}`, () => parseStrictly(source));

export const peekAtIncludes =
  (context: Context): PeekAtFile =>
  (path) =>
    new DiagnosticCollector().attempt(async () =>
      parseFile(await readTextFile(includedPath(path, context), context, { regularOnly: true }), context),
    );

async function readPending(file: string, overlay: Overlay | undefined): Promise<Source | undefined> {
  if (!overlay?.size) return undefined;
  const files = new FileView(undefined, overlay);
  const node = await files.stat(file).catch(() => undefined);
  if (node?.kind !== 'file' || node.sha256 === undefined) return undefined;
  return { file, ...decodeText(await files.read(node)), confidential: true };
}

async function readIncluded(
  path: string,
  origin: Origin,
  { pinned, overlay }: Nesting,
  catalog: Catalog,
  context: Context,
): Promise<Source> {
  if (!isAbsolute(path) && path.split(/[\\/]/).includes('..')) {
    throw refuse(origin, 'invalid-include', `The relative path '${path}' may not hold '..'.`, 'Use an absolute path.');
  }
  try {
    const file = includedPath(path, context);
    const source =
      pinned?.sources.get(file) ?? (await readPending(file, overlay)) ?? (await readSource(file, catalog, context));
    pinned?.sources.set(file, source);
    return source;
  } catch (error) {
    throw withPosition(error, origin);
  }
}

/** Marks all parameters that came from a secret as secret, whatever types the included document declares. */
const asSecrets = (parameters: SuppliedParameters): SuppliedParameters =>
  new Map(Array.from(parameters, ([name, supplied]) => [name, { ...supplied, value: markSecret(supplied.value) }]));

async function included(
  instance: Instance,
  properties: ValueMap,
  nesting: Nesting,
  catalog: Catalog,
  context: Context,
): Promise<Child> {
  const at = within(instance.origin, 'properties');
  const reading = readModel(includeModel, mapEntries(properties, unwrapSecret), at.parsed, at.path);
  if (!reading.ok) throw new Failure('invalid', reading.diagnostics);
  const { configurationFile, configurationContent = '', parametersFile, parametersContent } = reading.model;

  const inline = (key: string, text: string): Source => ({
    file: `<${key} of ${at.parsed.source.file}>`,
    text,
    confidential: holdsSecret(properties.get(key) ?? null),
  });
  let source = inline('configurationContent', configurationContent);
  let files = nesting.files;
  if (configurationFile !== undefined) {
    const origin = within(at, 'configurationFile');
    source = await readIncluded(configurationFile, origin, nesting, catalog, context);
    const file = await realpath(source.file).catch(() => source.file);
    if (files.includes(file)) {
      throw refuse(
        origin,
        'cycle',
        `The file '${configurationFile}' includes itself: ${formatCycle(files.slice(files.indexOf(file)))}.`,
      );
    }
    files = [...files, file];
  }

  let parameters: SuppliedParameters = new Map();
  if (parametersFile !== undefined) {
    parameters = readParameters(
      await readIncluded(parametersFile, within(at, 'parametersFile'), nesting, catalog, context),
    );
  } else if (parametersContent !== undefined) {
    parameters = isMap(parametersContent)
      ? parametersIn(parametersContent)
      : readParameters(inline('parametersContent', parametersContent));
    if (isSecret(properties.get('parametersContent'))) parameters = asSecrets(parameters);
  }
  const parsed = configurationFile === undefined ? parseStrictly(source) : parseFile(source, context);
  return { origin: { parsed, path: [] }, parameters, nesting: { ...nesting, files } };
}

/** The document that a Group, an Assertion or an Include runs. */
export async function readChild(
  instance: Instance,
  properties: ValueMap | undefined,
  parent: Nesting,
  catalog: Catalog,
  context: Context,
): Promise<Child> {
  const nesting = { ...parent, depth: parent.depth + 1, holders: [...parent.holders, instance] };
  if (nesting.depth > LIMITS.groupDepth) {
    throw refuse(
      instance.origin,
      'limit',
      `Groups and includes nest deeper than the limit of ${LIMITS.groupDepth} levels.`,
    );
  }
  if (groupKindOf(instance.type) === 'include')
    return included(instance, properties ?? EMPTY_MAP, nesting, catalog, context);
  return { origin: within(instance.origin, 'properties'), parameters: new Map(), nesting };
}
