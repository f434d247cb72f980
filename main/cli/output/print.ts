import { asFailure, failure } from '#shared/problem/failure';
import { formatJson } from '#shared/value/json';
import type { Value } from '#shared/value/value';
import { EXIT, ExitFailure } from '../exit-code';
import { choice, type OptionSpec } from '../parsing/options';
import type { OutputWriter } from './output-writer';
import { PLAIN, printable } from './style';

const DATA_FORMATS = ['json', 'pretty-json', 'yaml'] as const;
export type DataFormat = (typeof DATA_FORMATS)[number];

/** The `-o` option: the data formats, and any others that the command supports. */
export function outputFormat<const Other extends string = never>(
  others: readonly Other[] = [],
  onTerminal = 'yaml',
): OptionSpec<DataFormat | NoInfer<Other> | undefined> {
  const description = `How to print the result: by default ${onTerminal} on a terminal, and json elsewhere.`;
  return choice('-o, --output-format <format>', description, [...DATA_FORMATS, ...others]);
}

/** The format that `-o` chose. The default is `onTerminal` on a terminal, and JSON elsewhere. */
export const formatFor = <Chosen extends string, const Usual extends string>(
  { isTerminal }: OutputWriter,
  chosen: Chosen | undefined,
  onTerminal: Usual,
): Chosen | Usual | 'json' => chosen ?? (isTerminal ? onTerminal : 'json');

async function serialise(values: readonly Value[], format: DataFormat): Promise<string> {
  try {
    if (format !== 'yaml')
      return values.map((value) => `${formatJson(value, format === 'json' ? '' : '  ')}\n`).join('');
    const { formatYaml } = await import('#shared/text/format-yaml');
    return values.map(formatYaml).join('---\n');
  } catch (error) {
    const cause = failure('failed', `Cannot print as ${format}. ${asFailure(error).message}`);
    throw new ExitFailure(EXIT.notSerialisable, cause);
  }
}

/** Prints the values in order. If one cannot be serialised, none is printed. */
export async function printValues(stdout: OutputWriter, values: readonly Value[], chosen?: DataFormat): Promise<void> {
  const format = formatFor(stdout, chosen, 'yaml');
  const text = await serialise(values, format);
  if (!stdout.isTerminal) return stdout.write(text);
  if (stdout.style === PLAIN || format === 'json') return stdout.write(printable(text));
  const { highlight } = await import('./highlight');
  return stdout.write(highlight(printable(text), stdout.style));
}

export const printValue = (stdout: OutputWriter, value: Value, format?: DataFormat): Promise<void> =>
  printValues(stdout, [value], format);
