import { execFile } from 'node:child_process';
import { readdir } from 'node:fs/promises';
import { promisify } from 'node:util';
import type { Folder } from '#testing/folder';
import type { ConsoleApp } from '../support/console-app';
import { shell, writeManifest } from '../support/sample-resources';
import { expect, test } from '../support/test';

const documentOf = (type: string) => `$schema: https://aka.ms/dsc/schemas/v3/bundled/config/document.json
resources:
  - name: Only
    type: ${type}
    properties: { output: wanted }
`;
const ECHO = documentOf('Microsoft.DSC.Debug/Echo');

/** Closes the window as its button does, presses `choice` in the system's dialog, and gives the dialog's question. */
const closeChoosing = (app: ConsoleApp, choice: string) =>
  app.evaluateInMain(({ BrowserWindow, dialog }, choice) => {
    return new Promise<string>((resolve) => {
      // The window ignores a close request while it is still handling the previous one, so repeat it.
      const pressing = setInterval(() => BrowserWindow.getAllWindows()[0].close(), 50);
      dialog.showMessageBox = (async (_window, { message, buttons }) => {
        clearInterval(pressing);
        resolve(message);
        // The message reaches the test in the next turn of the event loop. The app must not exit before that.
        await new Promise((resolve) => setImmediate(setImmediate, resolve));
        return { response: buttons.indexOf(choice), checkboxChecked: false };
      }) as typeof dialog.showMessageBox;
    });
  }, choice);

async function expectToQuit(app: ConsoleApp, action: () => Promise<unknown>) {
  await Promise.all([app.electron.waitForEvent('close'), action()]);
}

async function typeAtTop({ page }: ConsoleApp, text: string) {
  await page.locator('.monaco-editor').first().click();
  await page.keyboard.press('ControlOrMeta+Home');
  await page.keyboard.insertText(text);
  await expect(page.locator('.monaco-editor').first()).toContainText(text.trim());
}

/** Starts an apply that would take minutes. Returns the app and the process ID of the resource. */
async function applying(folder: Folder, launch: (options: object) => Promise<ConsoleApp>) {
  await writeManifest(folder, 'slow', {
    type: 'Example/Slow',
    get: shell('echo {}'),
    set: shell('echo $$ > "$HOME/pid"; exec sleep 300'),
    schema: { embedded: { type: 'object' } },
  });
  const path = await folder.write('slow.dsc.yaml', documentOf('Example/Slow'));
  const app = await launch({ args: [path], env: { DSC_RESOURCE_PATH: folder.path('resources') } });
  await app.page.getByRole('button', { name: /^Apply/ }).click();
  await app.page
    .getByRole('dialog')
    .getByRole('button', { name: /^Apply/ })
    .click();
  await expect.poll(() => folder.read('pid').catch(() => '')).toMatch(/\d+\n/);
  return { app, pid: Number(await folder.read('pid')) };
}

function isAlive(pid: number) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

test('closing with unsaved edits asks first: Cancel keeps them, and Save writes them', async ({ folder, launch }) => {
  const app = await launch({ args: [await folder.write('web.dsc.yaml', ECHO)] });
  await typeAtTop(app, '# Edited\n');
  expect(await closeChoosing(app, 'Cancel')).toBe('Save the changes to web.dsc.yaml?');
  await typeAtTop(app, '# Again\n');
  expect(await folder.read('web.dsc.yaml')).toBe(ECHO);
  await expectToQuit(app, () => closeChoosing(app, 'Save'));
  expect(await folder.read('web.dsc.yaml')).toBe(`# Again\n# Edited\n${ECHO}`);
});

test('the next start has the theme, size and recents, but not edits that were declined', async ({ folder, launch }) => {
  await folder.write('.config/dsc-console/preferences.json', '{"version": 1, "theme": ');
  const first = await launch({ args: [await folder.write('web.dsc.yaml', ECHO)] });
  await expect(first.page.getByText('preferences.json could not be used')).toBeVisible();
  expect(await readdir(folder.path('.config/dsc-console'))).toContainEqual(expect.stringContaining('.damaged-'));
  await typeAtTop(first, '# Edited\n');
  await first.page.getByRole('button', { name: 'Settings', exact: true }).click();
  await first.page.getByRole('button', { name: 'Dark' }).click();
  await first.resize(1100, 720);
  await expectToQuit(first, () => closeChoosing(first, "Don't save"));
  expect(await folder.read('web.dsc.yaml')).toBe(ECHO);

  const { page } = await launch();
  await expect(page.getByText('~/web.dsc.yaml')).toBeVisible();
  const shown = () => [innerWidth, innerHeight, matchMedia('(prefers-color-scheme: dark)').matches];
  await expect.poll(() => page.evaluate(shown)).toEqual([1100, 720, true]);
});

test('a second start, the menu and a drop all open their file in the one window', async ({ folder, launch }) => {
  const app = await launch();
  const tab = (name: string) => app.page.getByRole('button', { name: `Close ${name}` });
  for (const name of ['second', 'menu', 'dropped']) await folder.write(`${name}.dsc.yaml`, ECHO);

  const { program, appPath, env } = await app.evaluateInMain(({ app }) => ({
    program: process.execPath,
    appPath: app.getAppPath(),
    env: { ...process.env },
  }));
  await promisify(execFile)(program, [appPath, 'second.dsc.yaml', '--no-sandbox'], { cwd: folder.root, env });
  await expect(tab('second.dsc.yaml')).toBeVisible();

  await app.answerOpenDialog(folder.path('menu.dsc.yaml'));
  await app.evaluateInMain(({ Menu }) => Menu.getApplicationMenu().getMenuItemById('openFile').click());
  await expect(tab('menu.dsc.yaml')).toBeVisible();

  const devTools = await app.page.context().newCDPSession(app.page);
  const data = { items: [], files: [folder.path('dropped.dsc.yaml')], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
    await devTools.send('Input.dispatchDragEvent', { type, x: 150, y: 400, data });
  }
  await expect(tab('dropped.dsc.yaml')).toBeVisible();
});

test('quitting during an apply asks first, and leaves no process behind', async ({ folder, launch }) => {
  const { app, pid } = await applying(folder, launch);
  expect(await closeChoosing(app, 'Keep applying')).toBe('A configuration is being applied.');
  expect(isAlive(pid)).toBe(true);
  await expectToQuit(app, () => closeChoosing(app, 'Stop and quit'));
  expect(isAlive(pid)).toBe(false);
});

test('a window that crashes comes back, stops its apply, and says so', async ({ folder, launch }) => {
  const { app, pid } = await applying(folder, launch);
  const pageText = await app.crashPage();
  await expect.poll(pageText).toContain('The apply was stopped');
  await expect.poll(() => isAlive(pid)).toBe(false);
});
