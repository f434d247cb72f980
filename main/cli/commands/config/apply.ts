import { REPORT_FORMATS } from '#shared/render/report';
import type { RunRequest } from '../../../engine/run/request';
import { EXIT } from '../../exit-code';
import { formatFor, outputFormat } from '../../output/print';
import { defineCommand } from '../../parsing/command';
import { flag, text, usageFailure, type OptionValues } from '../../parsing/options';
import type { Session } from '../../session';
import { noHistory, runOptions } from './options';
import { readConfiguration } from './read-configuration';
import { requireTerminal, rethrowWithExitCode, reviewAndApply } from './review';
import { selectionOf } from './run-document';
import { readSavedPlan } from './saved-plan';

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

async function apply(options: Options, session: Session): Promise<void> {
  const { plan: planFile, parallel, keepGoing, elevate } = options;
  const asks = planFile === undefined && !options.yes;
  if (asks) requireTerminal(options, session, "Add '--yes', or apply a saved plan with '--plan FILE'.");
  if (planFile !== undefined && options.only.length > 0) {
    throw usageFailure(
      "A saved plan is applied whole, so '--only' cannot go with '--plan'.",
      "Give '--only' to 'config plan'.",
    );
  }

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
  await reviewAndApply(request, asks, formatFor(session.stdout, options.format, 'diff'), session);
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
    await apply(options, session).catch(rethrowWithExitCode);
  },
});
