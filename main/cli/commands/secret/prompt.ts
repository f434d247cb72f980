import { createInterface } from 'node:readline';
import { failure } from '#shared/problem/failure';
import type { Host } from '../../host';
import { printableLine } from '../../output/style';

/** Reads a line from the terminal. With no output to write to, nothing that is typed is shown. */
export function askUnseen(
  question: string,
  { stdin, stderr, signal }: Pick<Host, 'stdin' | 'stderr' | 'signal'>,
): Promise<string> {
  const lines = createInterface({ input: stdin(), terminal: true, historySize: 0, signal });
  stderr.write(printableLine(question));
  return new Promise((resolve, reject) => {
    lines.once('line', (line) => {
      resolve(line);
      lines.close();
    });
    lines.once('close', () => {
      stderr.write('\n');
      reject(failure('cancelled', 'No value was given, so nothing was stored.'));
    });
  });
}
