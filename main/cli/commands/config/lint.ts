import { lint } from '#shared/analysis/checks/lint';
import { lintReport } from '#shared/analysis/lint-report';
import { isError, type Diagnostic } from '#shared/problem/diagnostic';
import { toMap } from '#shared/value/plain';
import { inspectConfiguration } from '../../../engine/analysis/inspect-configuration';
import { EXIT } from '../../exit-code';
import { diagnosticText } from '../../output/diagnostic-text';
import { outputFormat, printValue } from '../../output/print';
import type { Style } from '../../output/style';
import { defineCommand } from '../../parsing/command';
import { flag } from '../../parsing/options';
import { documentOptions } from './options';
import { readConfiguration } from './read-configuration';

function textOf(diagnostics: readonly Diagnostic[], style: Style): string {
  if (diagnostics.length === 0) return 'No problems found.\n';
  const entries = diagnostics.map((diagnostic) => {
    const label = (isError(diagnostic) ? style.red : style.yellow)(`${diagnostic.severity}[${diagnostic.code}]`);
    return `${label} ${diagnosticText(diagnostic, style)}\n\n`;
  });
  const errors = diagnostics.filter(isError).length;
  const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? '' : 's'}`;
  return `${entries.join('')}${count(errors, 'error')}, ${count(diagnostics.length - errors, 'warning')}\n`;
}

export const command = defineCommand({
  details:
    'It reads even a faulty document, and calls no resource except for its schema. ' +
    'The exit code is 5 if any problem is an error. A type that is not installed is only a warning.',
  examples: {
    'List the problems of a document': 'config lint -f web.dsc.yaml',
    "Check that Microsoft's dsc would run it too": 'config lint -f web.dsc.yaml --portable',
  },
  options: {
    ...documentOptions,
    portable: flag('--portable', "Also report, as errors, what Microsoft's engine would refuse."),
    format: outputFormat(['text'], 'text'),
  },
  async run(options, session) {
    const { stdout, context } = session;
    const inspection = await inspectConfiguration(await readConfiguration(options, session), context);
    const diagnostics = await lint(inspection, options);
    const format = options.format ?? (stdout.isTerminal ? 'text' : 'json');
    if (format === 'text') await stdout.write(textOf(diagnostics, stdout.style));
    else await printValue(stdout, toMap(lintReport(diagnostics)), format);
    return diagnostics.some(isError) ? EXIT.faultyDocument : EXIT.success;
  },
});
