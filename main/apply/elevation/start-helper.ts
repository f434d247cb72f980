import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { rm } from 'node:fs/promises';
import { createServer, type Socket } from 'node:net';
import { join, parse } from 'node:path';
import { isWindows, withoutOwnSecrets } from '#platform/environment';
import { linesOf } from '#platform/output';
import { makeTemporaryFolder } from '#platform/make-folder';
import { failure, messageOf, type Failure } from '#shared/problem/failure';
import type { Context } from '../../engine/context';
import { Helper } from './helper';
import { helperArgv, promptArgv, REFUSED } from './prompt';

interface Prompt {
  /** Resolves when the prompt and the helper behind it have ended, with the failure for a refused prompt. */
  readonly ended: Promise<Failure>;
  readonly withdraw: () => void;
}

async function showPrompt(address: string, context: Context): Promise<Prompt> {
  const [executable, ...args] = await promptArgv(helperArgv(address, context), context);
  // Unlike a resource, the prompt is not detached: pkexec needs our session's terminal to ask for the password.
  const child = spawn(executable, args, {
    cwd: parse(context.cwd).root,
    env: withoutOwnSecrets(context.env),
    stdio: ['ignore', 'ignore', 'pipe'],
    windowsHide: true,
  });
  let stderr = '';
  child.stderr.setEncoding('utf8').on('data', (text: string) => (stderr += text));
  const ended = new Promise<Failure>((resolve) => {
    const end = (cause = ''): void =>
      resolve(
        failure('failed', `Elevation was not granted, so nothing was changed. ${cause}`.trim(), { code: REFUSED }),
      );
    child.once('close', () => end(linesOf(stderr)[0]));
    child.on('error', (error) => child.pid === undefined && end(messageOf(error)));
  });
  return { ended, withdraw: () => child.kill() };
}

/** A named pipe on Windows, a Unix socket elsewhere. Only this user and administrators can write to either. */
const addressIn = (folder: string): string =>
  isWindows ? `\\\\.\\pipe\\dsc-console-${randomUUID()}` : join(folder, 'helper');

/** Prompts, and waits for the helper to connect. Fails if the prompt is refused or the run is cancelled. */
export async function startHelper(context: Context): Promise<Helper> {
  const folder = await makeTemporaryFolder('dsc-elevate-');
  const server = createServer();
  server.maxConnections = 1;
  try {
    const address = addressIn(folder);
    await once(server.listen(address), 'listening');
    const connection = once(server, 'connection', { signal: context.signal }).then(([socket]) => socket as Socket);
    connection.catch(() => undefined);
    const prompt = await showPrompt(address, context);
    const refusal = prompt.ended.then((cause) => Promise.reject(cause));
    const connected = connection.then((socket) => Helper.over(socket, prompt.ended, context));
    return await Promise.race([connected, refusal]).catch((error: unknown) => {
      prompt.withdraw();
      throw error;
    });
  } finally {
    server.close();
    await rm(folder, { recursive: true, force: true });
  }
}
