import { LONGEST_INTERVAL_SECONDS, summarizeCheck, type Check, type Compliance } from '#shared/state/compliance';
import { restartTarget } from '#shared/state/restart';
import { toValue } from '#shared/value/plain';
import { createRunner } from '../../../workspace/runs/runner';
import { watchDrift } from '../../../workspace/watch/watch-drift';
import { STDIN } from '../../input';
import { printValue } from '../../output/print';
import { printableLine, type Look, type Style } from '../../output/style';
import { defineCommand } from '../../parsing/command';
import { choice, flag, parsed, required, text, usageFailure } from '../../parsing/options';
import { parameterOptions, runOptions } from './options';
import { readConfiguration } from './read-configuration';

const SECONDS_IN: Partial<Record<string, number>> = { s: 1, m: 60, h: 3600, d: 86_400 };
const DEFAULT_INTERVAL_SECONDS = 15 * 60;
const LOOKS: Record<Compliance, Look> = { compliant: 'green', remediated: 'blue', drifted: 'yellow', failed: 'red' };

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
  return `${style.dim(check.checkedAt)} ${style[LOOKS[check.status]](check.status)} ${words}\n`;
}

export const command = defineCommand({
  details:
    'It prints a line for each check, and goes on until it is stopped. ' +
    'The files are read again for each check. With --remediate it changes this machine, and does not ask first.',
  examples: {
    'Report drift every quarter of an hour': 'config watch -f web.dsc.yaml --interval 15m',
    'Put it right as well': 'config watch -f web.dsc.yaml --interval 15m --remediate',
  },
  options: {
    file: required(text('-f, --file <path>', 'A file that holds the document.', { completes: 'file' })),
    ...parameterOptions,
    only: runOptions.only,
    interval: parsed('--interval <time>', 'The pause between checks, such as 30s or 1h: by default 15m.', readInterval),
    remediate: flag('--remediate', 'Apply the document whenever a check finds drift.'),
    format: choice(
      '-o, --output-format <format>',
      'How to print each check: by default text on a terminal, and json elsewhere.',
      ['text', 'json'],
    ),
  },
  async run({ interval = DEFAULT_INTERVAL_SECONDS, remediate, format, only, ...files }, session) {
    const { stdout, host, newContext } = session;
    if (files.file === STDIN || files.parametersFile === STDIN) {
      throw usageFailure('A watch reads its files again for each check, so they cannot come from stdin.');
    }
    const options = { ...files, input: undefined };
    // A path that is wrong from the start is a mistake in the command, and no passing trouble.
    await readConfiguration(options, session);
    const isText = (format ?? (stdout.isTerminal ? 'text' : 'json')) === 'text';
    await watchDrift({
      source: async (context) => ({
        ...(await readConfiguration(options, { ...session, context })),
        only: only.length > 0 ? only : undefined,
      }),
      sink: (check) =>
        isText ? stdout.write(checkText(check, stdout.style)) : printValue(stdout, toValue(check), 'json'),
      intervalSeconds: interval,
      remediate,
      run: createRunner({ startedBy: 'command-line', journal: 'sets' }),
      newContext,
      signal: host.signal,
    });
  },
});
