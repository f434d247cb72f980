import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { chromium } from '@playwright/test';
import type { Folder } from '#testing/folder';
import { isolatedEnvironment } from '../support/console-app';
import { startDisplay } from '../support/display';
import { expect } from '../support/test';

const NETWORK_SETTINGS = /^(npm_config_.*|.*_proxy|NODE_EXTRA_CA_CERTS|ELECTRON_MIRROR|DSC_CONSOLE_RUNTIME)$/i;

/** The environment of a new user, with the developer's network settings. */
const environmentOf = (home: Folder) => ({
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => NETWORK_SETTINGS.test(name))),
  ...isolatedEnvironment(home),
});

export async function run(home: Folder, program: string, args: string[], env: object = {}) {
  const options = { cwd: home.root, env: { ...environmentOf(home), ...env } };
  return (await promisify(execFile)(program, args, options)).stdout;
}

export interface Installed {
  readonly command: string;
  /** The folder that holds package.json. */
  readonly app: string;
}

const exampleOf = ({ app }: Installed) => join(app, 'examples', 'web-site.dsc.yaml');

export function expectToBeComplete({ app }: Installed) {
  const needed = [
    'LICENSE',
    'packaging/icon.png',
    'out/cli/dsc-console.cjs',
    'out/cli/dsc-console.cjs.licences.txt',
    'out/renderer/licences.txt',
    'out/resources/dscconsole.file.dsc.resource.json',
  ];
  expect(needed.filter((file) => !existsSync(join(app, file)))).toEqual([]);
}

export async function expectToApplyAnExample(home: Folder, installed: Installed, env: object = {}) {
  await run(home, installed.command, ['config', 'set', '--file', exampleOf(installed)], env);
  expect(await home.read('dsc-console-demo/site/site.conf')).toContain('listen = 127.0.0.1:8080');
}

/** Starts the command as a user does, and then looks at the window that it has opened. */
export async function expectToOpenTheConsole(home: Folder, installed: Installed) {
  const display = await startDisplay();
  const child = spawn(installed.command, [exampleOf(installed), '--remote-debugging-port=0'], {
    cwd: home.root,
    env: { ...environmentOf(home), ...display.env },
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const ended = once(child, 'close');
  try {
    const address = await new Promise<string>((resolve, reject) => {
      let said = '';
      child.stderr.on('data', (text) => {
        const found = /(ws:\S+)\n/.exec((said += text));
        if (found) resolve(found[1]);
      });
      void ended.then(() => reject(new Error(`The console did not open:\n${said}`)));
    });
    const [context] = (await chromium.connectOverCDP(address)).contexts();
    const page = context.pages()[0] ?? (await context.waitForEvent('page'));
    await page.getByRole('button', { name: 'Test', exact: true }).click();
    await expect(page.getByRole('status', { name: 'Summary' })).toContainText('6 match');
  } finally {
    child.kill();
    await ended;
    display.stop();
  }
}
