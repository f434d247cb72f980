import { LOG_LEVELS } from '#shared/run/log';
import { PROGRESS_FORMATS } from './output/progress';
import { choice, flag, number } from './parsing/options';

/** The options that are given before the command's name. */
export const globalOptions = {
  traceLevel: choice('-l, --trace-level <level>', 'How much to report on stderr: warn by default.', LOG_LEVELS),
  traceFormat: choice('-t, --trace-format <format>', 'How to write messages.', ['default', 'plaintext', 'json'], {
    hidden: ['pass-through'],
  }),
  progressFormat: choice('-p, --progress-format <format>', 'How to show the progress of a run.', PROGRESS_FORMATS),
  ignoreSettings: flag('--ignore-settings-file', 'Read no settings or policy file.'),
  timeoutSeconds: number(
    '--timeout <seconds>',
    'End any resource process that runs longer: 3600 by default, 0 for no limit.',
    { minimum: 0 },
  ),
};
