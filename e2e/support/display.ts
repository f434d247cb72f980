import { spawn } from 'node:child_process';

export interface Display {
  readonly env: Record<string, string>;
  stop(): void;
}

/** An X server for one app, so that tests never share focus or the clipboard. Xvfb picks a free number itself. */
export async function startDisplay(): Promise<Display> {
  if (process.platform !== 'linux') return { env: {}, stop: () => undefined };

  const server = spawn('Xvfb', ['-displayfd', '1', '-screen', '0', '1920x1200x24', '-nolisten', 'tcp', '-noreset'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const stop = () => {
    process.off('exit', stop);
    server.kill();
  };
  process.on('exit', stop);
  const number = await new Promise<string>((resolve, reject) => {
    server.stdout.once('data', (line) => resolve(String(line).trim()));
    server.once('error', reject);
    server.once('exit', (code) => reject(new Error(`Xvfb ended with code ${code} before it was ready.`)));
  });
  return { env: { DISPLAY: `:${number}`, XDG_SESSION_TYPE: 'x11' }, stop };
}
