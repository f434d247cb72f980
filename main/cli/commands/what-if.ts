import { flag } from '../parsing/options';

export const whatIfOption = flag('-w, --what-if', 'Show what would happen, and change nothing.', {
  aliases: ['--dry-run', '--noop'],
});
