import { LONGEST_INTERVAL_SECONDS, summarizeCheck, type Check, type Compliance } from '#shared/run/compliance';
import { restartTarget } from '#shared/run/restart';
import { toValue } from '#shared/value/plain';
import type { Watch } from '../../apply/watch';
import { EXIT } from '../exit-code';
import { formatFor, printValue } from '../output/print';
import { printableLine, type Style, type StyleName } from '../output/style';
import { choice, flag, parsed, usageFailure, type OptionValues } from '../parsing/options';
import type { Session } from '../session';

const SECONDS_IN: Partial<Record<string, number>> = { s: 1, m: 60, h: 3600, d: 86_400 };
const DEFAULT_INTERVAL_SECONDS = 15 * 60;
const STYLES: Record<Compliance, StyleName> = {
  compliant: 'green',
  remediated: 'blue',
  drifted: 'yellow',
  failed: 'red',
};

function readInterval(given: string): number {
  const isWellFormed = /^(\d+(\.\d+)?[smhd])+$/.test(given);
  const parts = isWellFormed ? [...given.matchAll(/([\d.]+)([smhd])/g)] : [];
  const seconds = parts.reduce((sum, [, count, unit = '']) => sum + Number(count) * (SECONDS_IN[unit] ?? 0), 0);
  if (seconds > 0 && seconds <= LONGEST_INTERVAL_SECONDS) return seconds;
  throw usageFailure(
    `'--interval' takes a length of time of more than 0 and at most 24d, not '${given}'.`,
    'Write a number with its unit, such as 30s, 15m, 1h30m or 1d.',
  );
}

function checkText(check: Check, style: Style): string {
  const restarts = check.restarts.map(restartTarget).map(({ kind, name }) => ` · restart ${kind} ${name}`);
  const words = printableLine(summarizeCheck(check) + restarts.join(''));
  return `${style.dim(check.checkedAt)} ${style[STYLES[check.status]](check.status)} ${words}\n`;
}

export const watchOptions = {
  interval: parsed('--interval <time>', 'The pause between checks, such as 30s or 1h: by default 15m.', readInterval),
  remediate: flag('--remediate', 'Apply the document whenever a check finds drift.'),
  once: flag('--once', `Make one check and end, with exit code ${EXIT.failed} if it failed.`),
  format: choice(
    '-o, --output-format <format>',
    'How to print each check: by default text on a terminal, and json elsewhere.',
    ['text', 'json'],
  ),
};

/** What `config watch` and `agent` have in common: all but where the document comes from, and how it is run. */
export async function runWatch(
  { interval = DEFAULT_INTERVAL_SECONDS, remediate, once, format }: OptionValues<typeof watchOptions>,
  { stdout, cliProcess, context, newContext }: Session,
  start: (watch: Omit<Watch, 'source' | 'startedBy'>) => Promise<void>,
): Promise<number | undefined> {
  const isText = formatFor(stdout, format, 'text') === 'text';
  const done = new AbortController();
  const errors: string[] = [];
  const sink = async (check: Check): Promise<void> => {
    await (isText ? stdout.write(checkText(check, stdout.style)) : printValue(stdout, toValue(check), 'json'));
    if (!once) return;
    errors.push(...check.errors);
    done.abort();
  };
  const signal = AbortSignal.any([cliProcess.signal, done.signal]);
  await start({ sink, intervalSeconds: interval, remediate, newContext, signal });
  for (const error of errors) context.log('error', error);
  return errors.length > 0 ? EXIT.failed : undefined;
}
