import { unavailable } from '#resources/kit/provider';
import { buildExportedDocument } from '#shared/export/document';
import type { ExportedInstance } from '#shared/export/instance';
import type { ExportEvent } from '#shared/export/types';
import { isTypeName, matchesWildcard, sameType } from '#shared/manifest/type-name';
import type { Diagnostic } from '#shared/problem/diagnostic';
import { Failure } from '#shared/problem/failure';
import type { Catalog } from '../../engine/catalog/catalog';
import { discover } from '../../engine/catalog/discover';
import type { Context } from '../../engine/context';
import { listInstances } from '../../engine/export/list-instances';
import { listExportSources, type ExportSource } from '../../engine/export/sources';
import { underSystemRoot } from '../../engine/export/system-root';
import { printValue } from '../output/print';
import { openProgress } from '../output/progress';
import { defineCommand } from '../parsing/command';
import { choice, flag, repeated, text, usageFailure } from '../parsing/options';
import type { Session } from '../session';
import { parameterOptions } from './config/options';
import { typeFilter } from './type-options';

interface ExportSelection {
  /** Type names and patterns. */
  readonly types: readonly string[];
  readonly paths: readonly string[];
  readonly all: boolean;
}

/** Fails if a filter matches nothing, or names a type that cannot be exported. A pattern just skips such types. */
async function checkFilter(filter: string, sources: readonly ExportSource[], catalog: Catalog, context: Context) {
  const source = sources.find(({ type }) => matchesWildcard(type, filter));
  if (!source && !isTypeName(filter)) throw usageFailure(`No type that can export matches '${filter}'.`);
  if (!source) throw usageFailure(`${(await catalog.find({ type: filter }, context)).type} cannot list its instances.`);
  if (isTypeName(filter) && source.unavailable !== undefined) throw unavailable(source.type, source.unavailable);
}

/** The types that the options of `export` ask for. */
async function chooseSources(
  sources: readonly ExportSource[],
  { types, paths, all }: ExportSelection,
  catalog: Catalog,
  context: Context,
): Promise<ExportSource[]> {
  for (const filter of types) await checkFilter(filter, sources, catalog, context);
  const isNamed = ({ type }: ExportSource): boolean => types.some((filter) => sameType(type, filter));
  const namedOnDisk = sources.filter((source) => source.when === 'underPath' && isNamed(source));
  if (namedOnDisk[0] && paths.length === 0) {
    throw usageFailure(`${namedOnDisk[0].type} lists what is within a path.`, "Give one with '--path'.");
  }
  const filters = types.length === 0 && (all || paths.length === 0) ? ['*'] : types;
  return sources.filter((source) => {
    const { type, when } = source;
    if (isNamed(source)) return true;
    if (when === 'underPath') return paths.length > 0 && namedOnDisk.length === 0;
    const isUsual = when === 'always' || (when === 'inventory' && all);
    return isUsual && source.unavailable === undefined && filters.some((filter) => matchesWildcard(type, filter));
  });
}

/** Shows the progress and the warnings, and keeps the failures for the end. */
async function openExportProgress(total: number, { trace, globals, context }: Session) {
  const display = await openProgress(trace, globals.progressFormat);
  const problems: Diagnostic[] = [];
  let completed = 0;
  const onEvent = (event: ExportEvent<ExportedInstance>): void => {
    const { type } = event;
    if (event.kind === 'warning') {
      context.log('warn', `${type}: ${event.text}`);
      return;
    }
    const causes = event.kind === 'failed' ? event.problems : [];
    problems.push(...causes.map((cause) => ({ ...cause, message: `${type} is left out: ${cause.message}` })));
    const outcome = event.kind === 'started' ? undefined : { problems: [...causes] };
    if (outcome) completed++;
    display?.show({
      activity: `Export '${type}'`,
      total,
      completed,
      instance: { key: type, name: type, type },
      outcome,
    });
  };
  return { onEvent, problems, close: () => display?.close?.() };
}

export const command = defineCommand({
  details:
    'By default the document holds what an administrator chose: packages installed by hand, login accounts, enabled ' +
    'services and so on. Secrets become secure parameters. If a type fails, the document is printed without it, and ' +
    'the exit code is 2.',
  examples: {
    'Capture this machine': 'export > machine.dsc.yaml',
    'Only the accounts of an image': 'export --type DscConsole/User --type DscConsole/Group --system-root /mnt/image',
    'The files of one folder': 'export --path /etc/nginx',
    'The machine, and those files too': "export --type '*' --path /etc/nginx",
  },
  options: {
    types: repeated(typeFilter('--type <type>', 'Export only this type. May be repeated.')),
    paths: repeated(
      text('--path <path>', 'Export the files, directories and links within this path. May be repeated.', {
        completes: 'file',
      }),
    ),
    all: flag('--all', 'Also export what came with the system, and the running processes.'),
    systemRoot: parameterOptions.systemRoot,
    format: choice('-o, --output-format <format>', 'How to print the document: yaml by default.', [
      'yaml',
      'json',
      'pretty-json',
    ]),
  },
  async run({ systemRoot, format = 'yaml', ...selection }, session) {
    const context = await underSystemRoot(systemRoot, session.context);
    const catalog = await discover(context);
    const sources = await chooseSources(await listExportSources(catalog, context), selection, catalog, context);
    const { onEvent, problems, close } = await openExportProgress(sources.length, session);
    const found = await listInstances({ sources, paths: selection.paths, catalog, onEvent }, context).finally(close);
    const { document, secureValues } = buildExportedDocument(found.filter(({ chosen }) => chosen || selection.all));
    await printValue(session.stdout, document, format);
    if (secureValues.size > 0) {
      context.log(
        'warn',
        `A run of the document needs these secure parameters: ${[...secureValues.keys()].join(', ')}.`,
      );
    }
    if (problems.length > 0) throw new Failure('failed', problems);
  },
});
