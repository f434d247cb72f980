import { resolve } from 'node:path';
import { configRootOf } from '#platform/environment';
import { planData } from '#shared/render/plan-data';
import { REPORT_FORMATS } from '#shared/render/report';
import { commandLineOf } from '#shared/run/exchange';
import { pendingCount } from '#shared/run/run-view';
import { writePlanFile } from '../../../apply/plan-file';
import { resolveLinks } from '../../../workspace/files/containment';
import { EXIT } from '../../exit-code';
import { STDIN } from '../../input';
import { formatFor, outputFormat } from '../../output/print';
import { printableLine } from '../../output/style';
import { defineCommand } from '../../parsing/command';
import { flag, text, usageFailure } from '../../parsing/options';
import { runOptions } from './options';
import { readConfiguration } from './read-configuration';
import { printRun, runAndRecord, selectionOf } from './run-document';

async function refuseToOverwrite(out: string, inputs: readonly (string | undefined)[]): Promise<void> {
  const target = await resolveLinks(out);
  for (const input of inputs) {
    if (input === undefined || (await resolveLinks(input)) !== target) continue;
    throw usageFailure(
      `The plan was not saved, as it would replace its own input ${input}.`,
      "Give '--out' another name.",
    );
  }
}

export const command = defineCommand({
  details:
    'It changes nothing. A saved plan holds no secret, and only you can read it. ' +
    'A plan in which an instance has failed is saved only with --keep-going.',
  examples: {
    'See what an apply would change': 'config plan -f web.dsc.yaml',
    'Save the plan for a later apply': 'config plan -f web.dsc.yaml --out web.plan.json',
    'Fail a pipeline when there is something to change': 'config plan -f web.dsc.yaml --fail-on-drift',
  },
  options: {
    ...runOptions,
    out: text('--out <path>', "Save the plan in this file, for 'config apply --plan'.", { completes: 'file' }),
    failOnDrift: flag('--fail-on-drift', `Exit with ${EXIT.drift} if the plan has any change.`),
    format: outputFormat(['diff', ...REPORT_FORMATS], 'diff'),
  },

  async run(options, session) {
    const { out, parallel, keepGoing, elevate, node, parametersFile } = options;
    const { context, stdout } = session;
    const absolute = (path: string | undefined): string | undefined => path && resolve(context.cwd, path);
    const { overrides, ...given } = await readConfiguration(options, session);
    // A saved plan may be applied from another folder.
    const configuration = { ...given, systemRoot: out === undefined ? given.systemRoot : absolute(given.systemRoot) };
    const format = formatFor(stdout, options.format, 'diff');

    const elevation = elevate ? 'ask' : 'defer';
    const request = {
      ...configuration,
      operation: 'preview',
      parallel,
      only: selectionOf(options),
      elevation,
    } as const;
    const { view, plan, failure } = await runAndRecord(request, format, session);
    await printRun(view, plan && planData(view), format, session);

    if (out !== undefined && plan && (!failure || keepGoing)) {
      await refuseToOverwrite(resolve(context.cwd, out), [
        given.path,
        absolute(parametersFile),
        ...plan.pinned.sources.keys(),
      ]);
      const layer = (id: string) => overrides.find((each) => each.id === id)?.parameters;
      const sources = {
        node,
        parametersFile: parametersFile === STDIN ? undefined : absolute(parametersFile),
        fromFile: layer('--parameters-file'),
        inline: layer('--parameters'),
        readsElevated: elevate,
      };
      const configRoot = configuration.configRoot ?? configRootOf(context);
      await writePlanFile(
        resolve(context.cwd, out),
        { configuration: { ...configuration, configRoot }, sources, plan, view },
        context,
      );
      const next = commandLineOf(['config', 'apply', '--plan', out, ...(failure ? ['--keep-going'] : [])]);
      if (format === 'diff') await stdout.write(`\nSaved. To apply exactly this plan: ${printableLine(next)}\n`);
    }
    if (failure) throw failure;
    return options.failOnDrift && pendingCount(view.counts) > 0 ? EXIT.drift : EXIT.success;
  },
});
