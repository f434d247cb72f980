import { dirname, isAbsolute } from 'node:path';
import { compareRuns, type InstanceComparison, type RunComparison } from '#shared/history/compare';
import { describeUnrestorable, summarizeEntry, type PastRun, type RunEntry } from '#shared/history/past-run';
import { foldUnchanged } from '#shared/render/line-diff';
import type { PropertyChange } from '#shared/render/property-changes';
import { isReportFormat, renderReport, REPORT_FORMATS } from '#shared/render/report';
import { STATE_WORDS } from '#shared/render/words';
import { fullName, instancesInOrder } from '#shared/run/run-view';
import { toMap } from '#shared/value/plain';
import type { ValueMap } from '#shared/value/value';
import { History } from '../../apply/history/history';
import { findRevertOf, findRun, listRuns, type Journal } from '../../apply/history/read-history';
import { buildRevert, type Revert } from '../../apply/history/revert/revert';
import type { RunRequest } from '../../engine/run/request';
import { changeText, indented, lineText } from '../output/changes-text';
import { listFormat, printList, type Listing } from '../output/list';
import { formatFor, outputFormat, printValue } from '../output/print';
import { runText } from '../output/run-text';
import { printable, printableLine, type Style } from '../output/style';
import { widestOf } from '../output/width';
import { defineCommand, subcommand, type Command } from '../parsing/command';
import { flag, number, required, text, usageFailure, type OptionSpec, type OptionValues } from '../parsing/options';
import type { Session } from '../session';
import { runOptions } from './config/options';
import { requireTerminal, rethrowWithExitCode, reviewAndApply } from './config/review';

const completes = async ({ context }: Session) =>
  ['latest', 'latest-set', ...(await new History(context.env).journals.ids()).slice(0, 20)].map((word) => ({ word }));

const runId = (flags: string, what: string): OptionSpec<string> =>
  required(text(flags, `${what}: its id, the start or the last part of that, latest, or latest-set.`, { completes }));

/** @param isExact `latest` must not pass over a journal that cannot be read. */
async function openRun(id: string, { context }: Session, { isExact = false } = {}): Promise<Journal> {
  const { journals } = new History(context.env);
  const run = await findRun(journals, id, isExact ? undefined : context.log);
  const { entry, damagedLines } = run;
  if (damagedLines > 0) {
    const lines = damagedLines === 1 ? 'One line' : `${damagedLines} lines`;
    context.log('warn', `${lines} of the journal of ${entry.id} cannot be read. The rest of it is used.`);
  }
  return { ...run, entry: { ...entry, revertedBy: await findRevertOf(journals, entry.id) } };
}

function entryData(entry: RunEntry): ValueMap {
  const counts = Object.fromEntries(Object.entries(entry.counts).filter(([, count]) => count > 0));
  return toMap({ ...entry, counts, summary: summarizeEntry(entry) });
}

function runData({ entry, view, inFlight, text, parameters }: PastRun): ValueMap {
  const instances = instancesInOrder(view).map((instance) => {
    const { key, parent, name, type, state, outcome } = instance;
    const facts = { key, parent, name, type };
    return inFlight.includes(key) ? { ...facts, state: 'inFlight' } : { ...facts, state, ...outcome };
  });
  const { messages, problems, outputs, restarts } = view;
  const names = inFlight.flatMap((key) => view.instances.get(key) ?? []).map((instance) => fullName(view, instance));
  return new Map([
    ...entryData(entry),
    ...toMap({ inFlight: names, instances, messages, problems, outputs, restarts, parameters, document: text }),
  ]);
}

const LISTING: Listing<RunEntry> = {
  dataOf: entryData,
  columns: {
    Id: ({ id }) => id,
    Status: ({ status }) => status,
    Summary: (entry) => summarizeEntry(entry) + (entry.revertedBy === undefined ? '' : ' · reverted'),
    Document: ({ file }) => file,
  },
};

const listCommand = defineCommand({
  details: 'An id starts with the date and the time of its run, in UTC.',
  examples: { 'List the last five runs': 'history list -n 5' },
  options: {
    limit: number('-n, --limit <count>', 'List no more than this many.', { minimum: 1, whole: true }),
    format: listFormat,
  },
  async run({ limit, format }, { context, stdout }) {
    await printList(stdout, await listRuns(new History(context.env).journals, context.log, limit), LISTING, format);
  },
});

const showCommand = defineCommand({
  examples: {
    'Read what the last run did': 'history show latest -o diff',
    'Save it as a page': 'history show latest -o html > report.html',
  },
  options: { id: runId('<id>', 'The run'), format: outputFormat(['diff', ...REPORT_FORMATS]) },
  async run({ id, format }, session) {
    const { stdout } = session;
    const run = await openRun(id, session);
    if (isReportFormat(format)) await stdout.write(await renderReport(format, run.view, run.entry));
    else if (format === 'diff') await stdout.write(runText(run.view, stdout.style));
    else await printValue(stdout, runData(run), format);
  },
});

const changeData = ({ name, before, after }: PropertyChange): object => ({ name, from: before, to: after });

function comparisonData({ from, to, instances, sameInstances, parameters, document }: RunComparison): ValueMap {
  return toMap({
    from: entryData(from),
    to: entryData(to),
    instances: instances.map((it) => ({
      ...it,
      actual: it.actual.map(changeData),
      desired: it.desired.map(changeData),
    })),
    sameInstances,
    parameters: parameters.map(changeData),
    document: document?.filter(({ kind }) => kind !== 'same'),
  });
}

const titled = (title: string, lines: readonly string[]): string[] =>
  lines.length > 0 ? [title, ...indented(lines)] : [];

function changesOf(changes: readonly PropertyChange[], style: Style): string[] {
  const width = widestOf(changes.map(({ name }) => printableLine(name)));
  return changes.flatMap((change) => changeText(change, width, style));
}

function instanceText({ name, type, from, to, actual, desired }: InstanceComparison, style: Style): string[] {
  const states = [from, to].map((state) => (state ? STATE_WORDS[state].toLowerCase() : 'not in the run'));
  return [
    `${style.bold(printableLine(name))} ${style.dim(`(${type})`)} ${[...new Set(states)].join(' → ')}`,
    ...indented(titled('On the machine:', changesOf(actual, style))),
    ...indented(titled('Desired:', changesOf(desired, style))),
  ];
}

function comparisonText({ instances, sameInstances, parameters, document = [] }: RunComparison, style: Style): string {
  const paragraphs = [
    ...instances.map((instance) => instanceText(instance, style)),
    titled(style.bold('Parameters:'), changesOf(parameters, style)),
    titled(
      style.bold('Document:'),
      foldUnchanged(document).map((line) => lineText(line, style)),
    ),
    [style.bold(`Instances: ${instances.length} different, ${sameInstances} the same`)],
  ];
  return paragraphs.flatMap((lines) => (lines.length > 0 ? `${lines.join('\n')}\n` : [])).join('\n');
}

const diffCommand = defineCommand({
  details: 'It compares how each instance ended, the state that it was left in, the parameters and the documents.',
  examples: { 'See what is different since a run': 'history diff 20260114-0930 latest' },
  options: {
    from: runId('<from>', 'The first run'),
    to: runId('<to>', 'The second run'),
    format: outputFormat(['diff'], 'diff'),
  },
  async run({ from, to, format }, session) {
    const { stdout } = session;
    const comparison = compareRuns(await openRun(from, session), await openRun(to, session));
    const chosen = formatFor(stdout, format, 'diff');
    if (chosen === 'diff') await stdout.write(comparisonText(comparison, stdout.style));
    else await printValue(stdout, comparisonData(comparison), chosen);
  },
});

const revertOptions = {
  id: runId('<id>', 'The run'),
  apply: flag('--apply', 'Plan the revert, ask, and apply it, in place of printing it.'),
  yes: flag('-y, --yes', "With '--apply', do not ask."),
  force: flag('--force', 'Also take back what has been changed again since the run.'),
  elevate: runOptions.elevate,
  format: {
    ...outputFormat(['diff', ...REPORT_FORMATS]),
    description: "How to print the document: by default yaml. With '--apply', how to print the result.",
  },
};
type RevertOptions = OptionValues<typeof revertOptions>;

async function prepareRevert({ id, force, apply }: RevertOptions, session: Session): Promise<[Revert, RunEntry]> {
  const { context } = session;
  const run = await openRun(id, session, { isExact: true });
  const revert = await buildRevert(run, { force, isForNow: apply }, context);
  const { instanceCount, conflicts, unrestorable } = revert;
  const outcome = force ? 'overridden' : 'left alone';
  for (const item of conflicts) context.log('warn', `Conflict, ${outcome}: ${describeUnrestorable(item)}`);
  if (conflicts.length > 0 && !force) context.log('warn', "To take back the conflicts too, add '--force'.");
  for (const item of unrestorable) context.log('warn', `Not restored: ${describeUnrestorable(item)}`);
  if (run.entry.revertedBy !== undefined)
    context.log('warn', `The run ${run.entry.revertedBy} has reverted it already.`);
  if (instanceCount + conflicts.length + unrestorable.length === 0) context.log('warn', 'The run changed nothing.');
  return [revert, run.entry];
}

async function printRevert(options: RevertOptions, session: Session): Promise<void> {
  const { context, stdout } = session;
  const { yes, elevate, format = 'yaml' } = options;
  if (yes || elevate || format === 'diff' || isReportFormat(format)) {
    throw usageFailure(`'${yes ? '--yes' : elevate ? '--elevate' : `-o ${format}`}' goes only with '--apply'.`);
  }
  const [{ document, text, systemRoot }] = await prepareRevert(options, session);
  if (systemRoot !== undefined) context.log('warn', `Apply the document with '--system-root ${systemRoot}'.`);
  if (format === 'yaml') await stdout.write(stdout.isTerminal ? printable(text) : text);
  else await printValue(stdout, document, format);
}

async function applyRevert(options: RevertOptions, session: Session): Promise<void> {
  const { yes, elevate, format } = options;
  if (!yes) requireTerminal({}, session, "Add '--yes'.");
  const [{ text, instanceCount }, { id, file, systemRoot }] = await prepareRevert(options, session);
  if (instanceCount === 0) return;
  const request: RunRequest = {
    operation: 'set',
    document: { file: `revert-${id}.dsc.yaml`, text },
    configRoot: isAbsolute(file) ? dirname(file) : undefined,
    systemRoot,
    keepGoing: true,
    elevation: elevate ? 'ask' : 'defer',
    startedBy: 'command-line',
  };
  await reviewAndApply(request, !yes, formatFor(session.stdout, format, 'diff'), session).catch(rethrowWithExitCode);
}

const revertCommand = defineCommand({
  details:
    'It keeps what others have changed since the run. A conflict, and what cannot be put back, is named on stderr. ' +
    "Without '--apply' it changes nothing.",
  examples: {
    'Review and apply it': 'history revert latest-set --apply',
    'Write it as a document': 'history revert latest-set > revert.dsc.yaml',
  },
  options: revertOptions,
  run: (options, session) => (options.apply ? applyRevert : printRevert)(options, session),
});

const retentionCommand = defineCommand({
  details: 'The limits hold for the console too. Runs beyond them are removed at the end of the next run.',
  examples: { 'See the limits': 'history retention', 'Keep more': 'history retention --runs 5000' },
  options: {
    runs: number('--runs <count>', 'How many applies to keep, and how many other runs: 1000 at first.', {
      minimum: 1,
      whole: true,
    }),
    snapshotMegabytes: number(
      '--snapshot-megabytes <size>',
      'How much of the files that it changes one apply keeps for a revert: 100 at first.',
      { minimum: 0, whole: true },
    ),
    format: outputFormat(),
  },
  async run({ format, ...change }, { context, stdout }) {
    const history = new History(context.env);
    const isChange = (change.runs ?? change.snapshotMegabytes) !== undefined;
    const retention = await (isChange ? history.changeRetention(change) : history.retention());
    await printValue(stdout, toMap({ ...retention, folder: history.journals.path }), format);
  },
});

export const command: Command = {
  details:
    "Each 'config apply' and 'config set', and each run from the console, is journalled for the user who started it.",
  examples: {
    'See what the last apply did': 'history show latest-set -o diff',
    'Take it back': 'history revert latest-set --apply',
  },
  commands: {
    list: subcommand('List past runs, the newest first.', listCommand),
    show: subcommand('Print all that is known of one run.', showCommand),
    diff: subcommand('Compare two runs.', diffCommand),
    revert: subcommand('Take back what a run changed, or print a document that does.', revertCommand),
    retention: subcommand('Show or change how much history is kept.', retentionCommand),
  },
};
