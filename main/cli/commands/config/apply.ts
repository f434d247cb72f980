import { createInterface } from 'node:readline';
import { asFailure, failedWith, failure } from '#shared/problem/failure';
import { REPORT_FORMATS } from '#shared/render/report';
import { NEEDS_ELEVATION, PLAN_CHANGED } from '#shared/run/events';
import { fullName, pendingCount, reportedInstances, type RunView } from '#shared/run/run-view';
import { firstFew, plural } from '#shared/text/words';
import { reviewedInMemory } from '../../../apply/fingerprint';
import type { ReviewedPlan } from '../../../engine/run/plan';
import type { RunRequest } from '../../../engine/run/request';
import { EXIT, ExitFailure } from '../../exit-code';
import { STDIN } from '../../input';
import { formatFor, outputFormat } from '../../output/print';
import { runText } from '../../output/run-text';
import { defineCommand } from '../../parsing/command';
import { flag, text, usageFailure, type OptionValues } from '../../parsing/options';
import type { Session } from '../../session';
import { noHistory, runOptions } from './options';
import { readConfiguration } from './read-configuration';
import { printRun, recordRun, runAndRecord, selectionOf, type RunFormat } from './run-document';
import { readSavedPlan } from './saved-plan';

const NAMES_SHOWN = 10;

const applyOptions = {
  ...runOptions,
  plan: text('--plan <path>', "Apply the plan that 'config plan --out' saved in this file, without asking.", {
    completes: 'file',
  }),
  yes: flag('-y, --yes', 'Do not ask.'),
  noHistory,
  format: outputFormat(['diff', ...REPORT_FORMATS], 'diff'),
};
type Options = OptionValues<typeof applyOptions>;

/** Standard output is kept for the result, unless that is text too. */
function showPlan(view: RunView, format: RunFormat, { stdout, trace }: Session): Promise<void> {
  const output = format === 'diff' ? stdout : trace.writer;
  return output.write(`${runText(view, output.style)}\n`);
}

/** Such an apply would stop halfway. */
function refuseWithoutElevation(view: RunView, { elevate }: Options): void {
  const names = reportedInstances(view).flatMap((it) => (it.outcome?.needsElevation ? `'${fullName(view, it)}'` : []));
  if (elevate || names.length === 0) return;
  throw failure(
    'failed',
    `${firstFew(names, NAMES_SHOWN)} ${plural(names.length, 'needs', 'need')} elevation, so nothing was applied.`,
    {
      code: NEEDS_ELEVATION,
      hint: "Add '--elevate', or run it as root or an administrator.",
    },
  );
}

function hasTerminal({ file, parametersFile }: Options, { cliProcess }: Session): boolean {
  if (file === STDIN || parametersFile === STDIN) return false;
  const stdin = cliProcess.stdin();
  return 'isTTY' in stdin && stdin.isTTY === true;
}

/** The terminal echoes and edits the line itself, so Ctrl+C is still a signal. */
async function confirm(question: string, { cliProcess, trace }: Session): Promise<boolean> {
  await trace.writer.write(question);
  const lines = createInterface({ input: cliProcess.stdin(), terminal: false, signal: cliProcess.signal });
  const answer = await new Promise<string>((resolve) => lines.once('line', resolve).once('close', () => resolve('')));
  lines.close();
  await trace.writer.write('\n');
  return /^y(?:es)?$/i.test(answer.trim());
}

/** Plans, shows and asks. No lock is held meanwhile, so the apply checks the plan again. Gives nothing if it has no change. */
async function review(
  request: RunRequest,
  options: Options,
  format: RunFormat,
  session: Session,
): Promise<ReviewedPlan | undefined> {
  const preview = {
    ...request,
    operation: 'preview',
    parallel: undefined,
    elevation: 'defer',
    startedBy: undefined,
  } as const;
  const { view, plan, printed, failure: cause } = await runAndRecord(preview, format, session);
  const count = pendingCount(view.counts);
  if (!plan || count === 0 || (cause && !options.keepGoing)) {
    await printRun(view, printed, format, session);
    if (cause) throw cause;
    return undefined;
  }
  await showPlan(view, format, session);
  refuseWithoutElevation(view, options);
  const question = `Apply ${count} ${plural(count, 'change')} to this machine? Type yes to go on: `;
  if (await confirm(question, session)) return reviewedInMemory(request, plan);
  throw failure('cancelled', 'Nothing was applied.');
}

async function apply(options: Options, session: Session): Promise<void> {
  const { plan: planFile, parallel, keepGoing, elevate } = options;
  const asks = planFile === undefined && !options.yes;
  if (asks && !hasTerminal(options, session)) {
    throw usageFailure(
      'There is no terminal to ask on, so nothing was applied.',
      "Add '--yes', or apply a saved plan with '--plan FILE'.",
    );
  }
  if (planFile !== undefined && options.only.length > 0) {
    throw usageFailure(
      "A saved plan is applied whole, so '--only' cannot go with '--plan'.",
      "Give '--only' to 'config plan'.",
    );
  }

  const format = formatFor(session.stdout, options.format, 'diff');
  const request: RunRequest = {
    ...(planFile === undefined
      ? { ...(await readConfiguration(options, session)), only: selectionOf(options) }
      : await readSavedPlan(planFile, options, session)),
    operation: 'set',
    parallel,
    keepGoing,
    elevation: elevate ? 'ask' : 'defer',
    startedBy: options.noHistory ? undefined : 'command-line',
  };
  if (request.reviewed?.readsElevated && !elevate) {
    throw usageFailure("The plan was made with '--elevate', so its apply needs that too.");
  }
  const reviewed = asks ? await review(request, options, format, session) : request.reviewed;
  if (asks && !reviewed) return;

  // A plan that was reviewed is only checked. With --yes, this is the plan to show.
  const ownPlan = await recordRun(session, undefined, { isQuiet: reviewed !== undefined });
  const beforeApply = async (): Promise<void> => {
    const view = ownPlan.view();
    if (!reviewed && pendingCount(view.counts) > 0) await showPlan(view, format, session);
    refuseWithoutElevation(view, options);
  };
  const planObserver = { onEvent: ownPlan.onEvent, beforeApply };
  const { view, printed, failure: cause } = await runAndRecord({ ...request, reviewed, planObserver }, format, session);
  await printRun(view, printed, format, session);
  if (cause) throw cause;
}

export const command = defineCommand({
  details:
    'It changes only the instances that its plan lists. If the document, an input, a resource or the machine has ' +
    `changed since the plan was made, it changes nothing and exits with ${EXIT.planChanged}.`,
  examples: {
    'Plan, review and apply': 'config apply -f web.dsc.yaml',
    'Apply without being asked': 'config apply -f web.dsc.yaml --yes',
    'Apply a saved plan, with its secure parameters':
      'config apply --plan web.plan.json --parameters-file secrets.yaml',
  },
  options: applyOptions,

  async run(options, session) {
    await apply(options, session).catch((error: unknown) => {
      throw failedWith(error, PLAN_CHANGED) ? new ExitFailure(EXIT.planChanged, asFailure(error)) : error;
    });
  },
});
