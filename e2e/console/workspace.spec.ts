import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Folder } from '#testing/folder';
import { documentWith, ConsolePage } from './console-page';
import { expect, sharedApp, test } from '../support/test';
import { EditorPage } from './editor-page';

const fileWith = (content: string) =>
  documentWith([{ name: 'Motd', type: 'DscConsole/File', properties: { path: '/srv/motd', content } }]);

const keptIn = (home: Folder) => home.read('.local/state/dsc-console/unsaved.json').catch(() => '');

test.describe('in one window', () => {
  const app = sharedApp();

  test('a file that is changed outside loads again, or shows a diff beside unsaved edits', async () => {
    const ui = new EditorPage(app());
    await ui.open('outside.yaml', fileWith('first'));
    await app().home.write('outside.yaml', fileWith('second').replaceAll('\n', '\r\n'));
    await expect(ui.editor).toContainText('second');
    await expect(ui.tab('outside.yaml')).toHaveAccessibleName('outside.yaml');

    await ui.typeAtEnd('# ours');
    await app().home.write('outside.yaml', fileWith('third'));
    await expect(ui.page.getByRole('group', { name: 'Differences' })).toContainText(/third.*second.*# ours/s);
    await app().expectAccessible();
    await ui.button('Keep my text').click();
    expect(await ui.saved('outside.yaml')).toBe(`${fileWith('second').replaceAll('\n', '\r\n')}# ours`);
  });

  test('a folder stays current: its list, its conflicts, and the files that a document includes', async () => {
    const ui = new ConsolePage(app());
    const files = ui.page.getByRole('listbox', { name: 'Workspace files' }).getByRole('option');
    const include = { name: 'Base', type: 'Microsoft.DSC/Include', properties: { configurationFile: 'base.dsc.yaml' } };
    await app().home.write('site/base.dsc.yaml', fileWith('hello'));
    await app().home.write('site/all.dsc.yaml', documentWith([include]));
    await app().answerOpenDialog(app().home.path('site'));
    await expect(ui.page.getByRole('main')).toBeVisible();
    await ui.page.keyboard.press('ControlOrMeta+Shift+O');
    await files.filter({ hasText: 'base' }).click();

    await app().home.write('site/roles/web.dsc.yaml', fileWith('goodbye'));
    await expect(files).toHaveCount(3);
    await expect(ui.problems).toContainText(/web\.dsc\.yaml.*another value for 'content'/);
    await rm(app().home.path('site', 'roles'), { recursive: true });
    await expect(ui.problems).toContainText('No problems');

    await files.filter({ hasText: 'all' }).click();
    await app().home.write('site/base.dsc.yaml', fileWith('[nothing()]'));
    await expect(ui.problems).toContainText(/In base\.dsc\.yaml.*'nothing'/);
  });

  test('a WinGet 0.2 file is converted after a look at the diff, and is written only on saving', async () => {
    const ui = new EditorPage(app());
    const old = 'properties:\n  configurationVersion: 0.2.0\n  resources:\n    - resource: Acme.Desk/Banner # Ours\n';
    await ui.open('old.winget', old);
    await ui.button('Convert to DSC v3…').click();
    await expect(ui.dialog).toContainText(/'Acme\.Desk'.*resource: Acme.*type: Acme/s);
    await app().expectAccessible();
    await ui.button('Convert').click();
    await expect(ui.button('Convert to DSC v3…')).toBeHidden();
    expect(await app().home.read('old.winget')).toBe(old);
    expect(await ui.saved('old.winget')).toContain('- type: Acme.Desk/Banner # Ours\n');
  });

  test('converting to JSON says that comments are lost, and leaves the YAML open', async () => {
    const ui = new EditorPage(app());
    await ui.open('motd.dsc.yaml', `# Ours\n${fileWith('hello')}`);
    await ui.press('ControlOrMeta+Shift+P');
    await ui.type('convert to json\n');
    await expect(ui.dialog).toContainText('1 comment was left out');
    await ui.button('Convert').click();
    await expect(ui.tab('motd.dsc.json')).toHaveAttribute('aria-current', 'page');
    await expect(ui.editor).toContainText('"hello"');
    await expect(ui.tab('motd.dsc.yaml')).toHaveAccessibleName('motd.dsc.yaml');
  });

  const corpus = process.env.DSC_CORPUS;
  if (!corpus) return;

  test('every document of the corpus opens with its instances', async () => {
    const ui = new ConsolePage(app());
    const folder = join(corpus, 'documents');
    for (const name of (await readdir(folder)).filter((name) => !name.includes('.parameters.'))) {
      await app().answerOpenDialog(join(folder, name));
      await ui.page.keyboard.press('ControlOrMeta+O');
      await expect(ui.tab(name)).toHaveAttribute('aria-current', 'page');
      await expect(ui.page.getByRole('treeitem').first(), name).toBeVisible();
      await ui.page.keyboard.press('ControlOrMeta+W');
    }
  });
});

test('edits that were given up on quitting do not come back', async ({ folder, launch }) => {
  const app = await launch({ args: [await folder.write('quit.yaml', fileWith('hello'))] });
  await new ConsolePage(app).typeAtEnd('# unwanted');
  await expect.poll(() => keptIn(folder)).toContain('unwanted');
  await app.evaluateInMain(({ dialog }) => {
    dialog.showMessageBox = (_, { buttons }) => Promise.resolve({ response: buttons.indexOf("Don't save") });
  });
  await app.electron.close();
  expect(JSON.parse(await keptIn(folder))).toEqual({ version: 1, drafts: [] });
});

test('unsaved text survives a crash of the window and of the app, and no secret is stored', async ({
  folder,
  launch,
}) => {
  const secure = (defaultValue: string) => `{ type: secureString, defaultValue: ${defaultValue} }`;
  const text = `${fileWith('hello')}parameters:\n  old: ${secure('hush-saved')}\n`;
  const first = await launch({ args: [await folder.write('crash.yaml', text)] });
  await new ConsolePage(first).typeAtEnd(`  new: ${secure('hush-typed')} # precious`);
  const stored = () => keptIn(folder);
  await expect.poll(stored).toContain('precious');
  expect(await stored()).not.toContain('hush');

  const pageText = await first.crashPage();
  await expect.poll(pageText).toMatch(/were recovered.*line 10,/s);

  const ended = first.electron.waitForEvent('close');
  process.kill(await first.evaluateInMain(() => process.pid), 'SIGKILL');
  await ended;
  const ui = new EditorPage(await launch());
  await expect(ui.tab('crash.yaml')).toHaveAccessibleName('crash.yaml unsaved');
  expect(await ui.saved('crash.yaml')).toBe(
    `${text}  new: ${secure(`"[parameters('secretToTypeAgain')]"`)} # precious`,
  );
  await expect.poll(stored).not.toContain('precious');
});
