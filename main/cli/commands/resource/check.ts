import { toMap } from '#shared/value/plain';
import { EMPTY_MAP } from '#shared/value/value';
import { checkContract, type RuleResult } from '../../../engine/authoring/contract';
import { propertiesOf, refuseGroup } from '../../../engine/run/call-resource';
import { EXIT } from '../../exit-code';
import { withHangingIndent } from '../../output/diagnostic-text';
import { formatFor, outputFormat, printValue } from '../../output/print';
import type { Style, StyleName } from '../../output/style';
import { defineCommand } from '../../parsing/command';
import { flag } from '../../parsing/options';
import { callOptions, prepareCall } from './call';

const STYLES: Record<RuleResult['status'], StyleName> = { passed: 'green', failed: 'red', skipped: 'dim' };

function textOf(results: readonly RuleResult[], allowChanges: boolean, style: Style): string {
  const lines = results.flatMap(({ status, name, promise, detail }) => [
    `${style[STYLES[status]](status.padEnd(8))} ${style.bold(name.padEnd(12))} ${promise}`,
    ...(detail === undefined ? [] : [`${' '.repeat(22)}${style.dim(withHangingIndent(detail))}`]),
  ]);
  const counts = Object.keys(STYLES).map((each) => `${results.filter(({ status }) => status === each).length} ${each}`);
  const advice = allowChanges ? '' : '. --allow-changes checks what-if, set and removal too.';
  return `${lines.join('\n')}\n\n${counts.join(', ')}${advice}\n`;
}

export const command = defineCommand({
  details:
    'Without --allow-changes it only reads. With it, the instance is set, and then removed again ' +
    'unless it was there before. The exit code is 5 if the resource breaks a rule.',
  examples: {
    'Check a resource on an instance that is made for the purpose':
      "resource check -r DscConsole/File -i '{path: /tmp/trial, content: hello}' --allow-changes",
  },
  options: {
    ...callOptions,
    allowChanges: flag('--allow-changes', 'Also check what-if, set and removal, which change this machine.'),
    format: outputFormat(['text'], 'text'),
  },
  async run(options, session) {
    const { allowChanges } = options;
    const { stdout, context } = session;
    const call = await prepareCall(options, session, { needsInput: true });
    const { resource } = call;
    refuseGroup(resource.entry, 'check');
    const rules = await checkContract({ resource, instance: propertiesOf(call) ?? EMPTY_MAP, allowChanges }, context);
    const passed = rules.every(({ status }) => status !== 'failed');
    const format = formatFor(stdout, options.format, 'text');
    if (format === 'text') await stdout.write(textOf(rules, allowChanges, stdout.style));
    else await printValue(stdout, toMap({ type: resource.entry.type, passed, rules }), format);
    return passed ? EXIT.success : EXIT.faultyDocument;
  },
});
