import { lintReport } from '#shared/language/analysis/lint-report';
import { isError, type Diagnostic } from '#shared/problem/diagnostic';
import { plural } from '#shared/text/words';
import { toMap } from '#shared/value/plain';
import { EXIT, type ExitCode } from '../exit-code';
import { diagnosticText } from './diagnostic-text';
import type { OutputWriter } from './output-writer';
import { formatFor, outputFormat, printValue, type DataFormat } from './print';
import type { Style } from './style';

export const problemFormat = outputFormat(['text'], 'text');

export function problemsText(diagnostics: readonly Diagnostic[], style: Style): string {
  if (diagnostics.length === 0) return 'No problems found.\n';
  const entries = diagnostics.map((diagnostic) => {
    const label = (isError(diagnostic) ? style.red : style.yellow)(`${diagnostic.severity}[${diagnostic.code}]`);
    return `${label} ${diagnosticText(diagnostic, style)}\n\n`;
  });
  const errors = diagnostics.filter(isError).length;
  const count = (number: number, noun: string): string => `${number} ${plural(number, noun)}`;
  return `${entries.join('')}${count(errors, 'error')}, ${count(diagnostics.length - errors, 'warning')}\n`;
}

/** Prints the diagnostics of a check, and returns the exit code for them. */
export async function printProblems(
  stdout: OutputWriter,
  diagnostics: readonly Diagnostic[],
  chosen: DataFormat | 'text' | undefined,
  report: (diagnostics: readonly Diagnostic[]) => object = lintReport,
): Promise<ExitCode> {
  const format = formatFor(stdout, chosen, 'text');
  if (format === 'text') await stdout.write(problemsText(diagnostics, stdout.style));
  else await printValue(stdout, toMap(report(diagnostics)), format);
  return diagnostics.some(isError) ? EXIT.faultyDocument : EXIT.success;
}
