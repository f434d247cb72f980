import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { failure } from '#shared/problem/failure';
import { ensureRuntime } from './runtime';

export const hasDisplay = (): boolean =>
  process.platform !== 'linux' || Boolean(process.env.DISPLAY) || Boolean(process.env.WAYLAND_DISPLAY);

/** Chromium refuses to start its sandbox for root. Everyone else keeps it. */
export const canUseSandbox = (): boolean => process.getuid?.() !== 0;

/** A packaged app runs its command line on its own executable, which finds the app's folder by itself. */
async function resolveLaunchCommand(appFolder: string): Promise<[executable: string, ...args: string[]]> {
  const isPackaged = 'electron' in process.versions && /[\\/]resources[\\/]app$/i.test(appFolder);
  return isPackaged ? [process.execPath] : [await ensureRuntime(), appFolder];
}

/** Runs the app in `appFolder` on the Electron runtime, and returns its exit code. */
export async function startConsole(appFolder: string, args: readonly string[], cwd: string): Promise<number> {
  if (!hasDisplay()) {
    throw failure('failed', 'The console cannot open, as there is no display.', {
      hint: "Run 'dsc-console --help' to see the commands that work in a terminal.",
    });
  }
  if (!existsSync(join(appFolder, 'out', 'main', 'main.js'))) {
    throw failure('failed', 'This copy holds the command line only, without the console.', {
      hint: "Run 'dsc-console --help' to see its commands. In a clone, 'npm run build' builds the console too.",
    });
  }

  const [executable, ...leading] = await resolveLaunchCommand(appFolder);
  const child = spawn(executable, [...leading, ...args, ...(canUseSandbox() ? [] : ['--no-sandbox'])], {
    cwd,
    stdio: 'inherit',
    // Terminals inside other Electron apps set this, and it would turn the runtime into plain Node.
    env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined },
  });
  for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => child.kill(signal));
  await once(child, 'exit');
  return child.exitCode ?? 1;
}
