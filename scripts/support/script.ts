import { messageOf } from '#shared/problem/failure';

/** Runs the body of an npm script, which returns its exit code. A failure is shown without a stack trace. */
export async function runScript(body: (args: string[]) => Promise<number>): Promise<void> {
  try {
    process.exitCode = await body(process.argv.slice(2));
  } catch (error) {
    console.error(messageOf(error));
    process.exitCode = 1;
  }
}

export const secondsSince = (start: number): string => `${((performance.now() - start) / 1000).toFixed(1)} s`;
