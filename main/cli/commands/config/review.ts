// Shows a plan, asks, and applies it.
import { createInterface } from 'node:readline';
import { asFailure, failedWith, failure } from '#shared/problem/failure';
import { NEEDS_ELEVATION, PLAN_CHANGED } from '#shared/run/events';
import { fullName, pendingCount, reportedInstances, type RunView } from '#shared/run/run-view';
import { firstFew, plural } from '#shared/text/words';
import { reviewedInMemory } from '../../../apply/fingerprint';
import type { ReviewedPlan } from '../../../engine/run/plan';
import type { RunRequest } from '../../../engine/run/request';
import { EXIT, ExitFailure } from '../../exit-code';
import { STDIN } from '../../input';
import { runText } from '../../output/run-text';
import { usageFailure } from '../../parsing/options';
import type { Session } from '../../session';
import type { DocumentOptions } from './options';
import { printRun, recordRun, runAndRecord, type RunFormat } from './run-document';

const NAMES_SHOWN = 10;

/** The options that may take stdin for themselves. */
type StdinUsers = Partial<Pick<DocumentOptions, 'file' | 'parametersFile'>>;

/** Standard output is kept for the result, unless that is text too. */
function showPlan(view: RunView, format: RunFormat, { stdout, trace }: Session): Promise<void> {
  const output = format === 'diff' ? stdout : trace.writer;
  return output.write(`${runText(view, output.style)}\n`);
}

/** Such an apply would stop halfway. */
function refuseWithoutElevation(view: RunView, { elevation }: RunRequest): void {
  const names = reportedInstances(view).flatMap((it) => (it.outcome?.needsElevation ? `'${fullName(view, it)}'` : []));
  if (elevation === 'ask' || names.length === 0) return;
  throw failure(
    'failed',
    `${firstFew(names, NAMES_SHOWN)} ${plural(names.length, 'needs', 'need')} elevation, so nothing was applied.`,
    {
      code: NEEDS_ELEVATION,
      hint: "Add '--elevate', or run it as root or an administrator.",
    },
  );
}

function hasTerminal({ file, parametersFile }: StdinUsers, { cliProcess }: Session): boolean {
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
async function review(request: RunRequest, format: RunFormat, session: Session): Promise<ReviewedPlan | undefined> {
  const preview = {
    ...request,
    operation: 'preview',
    parallel: undefined,
    elevation: 'defer',
    startedBy: undefined,
  } as const;
  const { view, plan, printed, failure: cause } = await runAndRecord(preview, format, session);
  const count = pendingCount(view.counts);
  if (!plan || count === 0 || (cause && !request.keepGoing)) {
    await printRun(view, printed, format, session);
    if (cause) throw cause;
    return undefined;
  }
  await showPlan(view, format, session);
  refuseWithoutElevation(view, request);
  const question = `Apply ${count} ${plural(count, 'change')} to this machine? Type yes to go on: `;
  if (await confirm(question, session)) return reviewedInMemory(request, plan);
  throw failure('cancelled', 'Nothing was applied.');
}

/** @param hint How to apply without being asked. */
export function requireTerminal(options: StdinUsers, session: Session, hint: string): void {
  if (!hasTerminal(options, session))
    throw usageFailure('There is no terminal to ask on, so nothing was applied.', hint);
}

/** Shows the plan, asks unless it is told not to, and applies. */
export async function reviewAndApply(
  request: RunRequest,
  asks: boolean,
  format: RunFormat,
  session: Session,
): Promise<void> {
  const reviewed = asks ? await review(request, format, session) : request.reviewed;
  if (asks && !reviewed) return;

  // A plan that was reviewed is only checked. With --yes, this is the plan to show.
  const ownPlan = await recordRun(session, undefined, { isQuiet: reviewed !== undefined });
  const beforeApply = async (): Promise<void> => {
    const view = ownPlan.view();
    if (!reviewed && pendingCount(view.counts) > 0) await showPlan(view, format, session);
    refuseWithoutElevation(view, request);
  };
  const planObserver = { onEvent: ownPlan.onEvent, beforeApply };
  const { view, printed, failure: cause } = await runAndRecord({ ...request, reviewed, planObserver }, format, session);
  await printRun(view, printed, format, session);
  if (cause) throw cause;
}

/** A plan that has changed has an exit code of its own. */
export function rethrowWithExitCode(error: unknown): never {
  throw failedWith(error, PLAN_CHANGED) ? new ExitFailure(EXIT.planChanged, asFailure(error)) : error;
}
