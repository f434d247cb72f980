import { keptDocument } from '#shared/export/document';
import type { ExportedInstance } from '#shared/export/instance';
import type { ExportEvent } from '#shared/export/types';
import type { Diagnostic } from '#shared/problem/diagnostic';
import { Failure } from '#shared/problem/failure';
import { discover } from '../../engine/catalog/discover';
import { listInstances } from '../../engine/export/list-instances';
import { exportSources } from '../../engine/export/sources';
import { underSystemRoot } from '../../engine/export/system-root';
import { chooseSources } from '../export-choice';
import { printValue } from '../output/print';
import { openProgress } from '../output/progress';
import { defineCommand } from '../parsing/command';
import { choice, flag, repeated, text } from '../parsing/options';
import type { Session } from '../session';
import { parameterOptions } from './config/options';
import { typeFilter } from './type-filter';

/** Shows the progress and the warnings, and keeps the failures for the end. */
async function follow(total: number, { trace, globals, context }: Session) {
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
  async run({ systemRoot, format = 'yaml', ...wishes }, session) {
    const context = await underSystemRoot(systemRoot, session.context);
    const catalog = await discover(context);
    const sources = await chooseSources(await exportSources(catalog, context), wishes, catalog, context);
    const { onEvent, problems, close } = await follow(sources.length, session);
    const found = await listInstances({ sources, paths: wishes.paths, catalog, onEvent }, context).finally(close);
    const { document, secureValues } = keptDocument(found.filter(({ chosen }) => chosen || wishes.all));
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
