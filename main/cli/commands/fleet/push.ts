import type { PushEvent } from '#shared/fleet/push';
import type { FleetOperation } from '#shared/fleet/report';
import { errorDiagnostic, Failure } from '#shared/problem/failure';
import { discoverOnDemand } from '../../../engine/catalog/discover';
import { hasFailed, push } from '../../../fleet/push/push';
import { EXIT, type ExitCode } from '../../exit-code';
import { formatFor, outputFormat, type DataFormat } from '../../output/print';
import { defineCommand } from '../../parsing/command';
import { required, type OptionValues } from '../../parsing/options';
import type { Session } from '../../session';
import { parameterOptions } from '../config/options';
import { readOverrides } from '../config/read-configuration';
import { failOnDrift, fleetOptions, keepGoing } from './options';
import { nodePrinter } from './print-nodes';

const pushOptions = {
  ...fleetOptions,
  inventory: required(fleetOptions.inventory),
  parameters: parameterOptions.parameters,
  format: outputFormat(['diff'], 'diff'),
};

type Options = OptionValues<typeof pushOptions> & { readonly failOnDrift?: boolean; readonly keepGoing?: boolean };

/** Prints each node as it finishes. On a terminal, a line under them says how many are still to come. */
function follower(format: DataFormat | 'diff', { stdout, trace }: Session) {
  const printer = nodePrinter(stdout, format);
  let printed = Promise.resolve();
  let [total, done] = [0, 0];
  const showStatus = (): void => {
    if (trace.writer.canRedraw) trace.showStatus(done < total ? `${done} of ${total} nodes done` : '');
  };
  const print = async ({ entry, report }: PushEvent & { kind: 'nodeFinished' }): Promise<void> => {
    trace.showStatus('');
    await printer.print(entry, report);
    done++;
    showStatus();
  };
  const onEvent = (event: PushEvent): void => {
    if (event.kind === 'planned') total = event.nodes.length;
    if (event.kind !== 'nodeFinished') {
      showStatus();
      return;
    }
    printed = printed.then(() => print(event));
    // An output that cannot be written must not end an apply halfway. It is thrown at the end.
    printed.catch(() => undefined);
  };
  return { onEvent, allPrinted: () => printed.then(() => printer.finish()) };
}

async function runPush(operation: FleetOperation, options: Options, session: Session): Promise<ExitCode> {
  const { context, stdout } = session;
  const format = formatFor(stdout, options.format, 'diff');
  const catalog = await discoverOnDemand(context);
  const overrides = await readOverrides(options, catalog, session);
  const { onEvent, allPrinted } = follower(format, session);
  const entries = await push({ ...options, operation, overrides, onEvent }, catalog, context);
  await allPrinted();

  if (context.signal.aborted) return EXIT.cancelled;
  const causes = entries
    .filter(hasFailed)
    .map(({ node, status, cause = '' }) =>
      errorDiagnostic(status, `'${node}' ${status === 'failed' ? 'failed' : 'is unreachable'}: ${cause}`),
    );
  if (causes.length > 0 && format !== 'diff') throw new Failure('failed', causes);
  if (causes.length > 0) return EXIT.failed;
  return options.failOnDrift && entries.some(({ state }) => state === 'differs') ? EXIT.drift : EXIT.success;
}

const OUTPUT = `Each node is printed as it finishes. The exit code is ${EXIT.failed} if any failed or was unreachable.`;

export const test = defineCommand({
  details: `It changes nothing that the document manages. ${OUTPUT}`,
  examples: { 'Fail a pipeline when a node has drifted': 'fleet test -f web.dsc.yaml -i hosts.ini --fail-on-drift' },
  options: { ...pushOptions, failOnDrift },
  run: (options, session) => runPush('test', options, session),
});

export const preview = defineCommand({
  details: `It changes nothing that the document manages. ${OUTPUT}`,
  examples: { 'See the plan for one group': 'fleet preview -f web.dsc.yaml -i hosts.ini --limit web' },
  options: { ...pushOptions, failOnDrift },
  run: (options, session) => runPush('preview', options, session),
});

export const apply = defineCommand({
  details: `It changes the nodes, and does not ask first. ${OUTPUT}`,
  examples: {
    'Roll a change out, five nodes at a time': 'fleet apply -f web.dsc.yaml -i hosts.ini --serial 5 --become',
  },
  options: { ...pushOptions, keepGoing },
  run: (options, session) => runPush('set', options, session),
});
