import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Folder } from '#testing/folder';
import { documentWith, Workbench } from './workbench';
import { expect, sharedApp, test } from '../support/test';
import { Typist } from './typist';

const fileWith = (content: string) =>
  documentWith([{ name: 'Motd', type: 'DscConsole/File', properties: { path: '/srv/motd', content } }]);

const keptIn = (home: Folder) => home.read('.local/state/dsc-console/unsaved.json').catch(() => '');

test.describe('in one window', () => {
  const app = sharedApp();

  test('a file that is changed outside loads again, or shows a diff beside unsaved edits', async () => {
    const typist = new Typist(app());
    await typist.open('outside.yaml', fileWith('first'));
    await app().home.write('outside.yaml', fileWith('second').replaceAll('\n', '\r\n'));
    await expect(typist.editor).toContainText('second');
    await expect(typist.tab('outside.yaml')).toHaveAccessibleName('outside.yaml');

    await typist.typeAtEnd('# ours');
    await app().home.write('outside.yaml', fileWith('third'));
    await expect(typist.page.getByRole('group', { name: 'Differences' })).toContainText(/third.*second.*# ours/s);
    await app().expectAccessible();
    await typist.button('Keep my text').click();
    expect(await typist.saved('outside.yaml')).toBe(`${fileWith('second').replaceAll('\n', '\r\n')}# ours`);
  });

  test('a folder stays current: its list, its conflicts, and the files that a document includes', async () => {
    const bench = new Workbench(app());
    const files = bench.page.getByRole('listbox', { name: 'Workspace files' }).getByRole('option');
    const include = { name: 'Base', type: 'Microsoft.DSC/Include', properties: { configurationFile: 'base.dsc.yaml' } };
    await app().home.write('site/base.dsc.yaml', fileWith('hello'));
    await app().home.write('site/all.dsc.yaml', documentWith([include]));
    await app().answerOpenDialog(app().home.path('site'));
    await expect(bench.page.getByRole('main')).toBeVisible();
    await bench.page.keyboard.press('ControlOrMeta+Shift+O');
    await files.filter({ hasText: 'base' }).click();

    await app().home.write('site/roles/web.dsc.yaml', fileWith('goodbye'));
    await expect(files).toHaveCount(3);
    await expect(bench.problems).toContainText(/web\.dsc\.yaml.*another value for 'content'/);
    await rm(app().home.path('site', 'roles'), { recursive: true });
    await expect(bench.problems).toContainText('No problems');

    await files.filter({ hasText: 'all' }).click();
    await app().home.write('site/base.dsc.yaml', fileWith('[nothing()]'));
    await expect(bench.problems).toContainText(/In base\.dsc\.yaml.*'nothing'/);
  });

  test('a WinGet 0.2 file is converted after a look at the diff, and is written only on saving', async () => {
    const typist = new Typist(app());
    const old = 'properties:\n  configurationVersion: 0.2.0\n  resources:\n    - resource: Acme.Desk/Banner # Ours\n';
    await typist.open('old.winget', old);
    await typist.button('Convert to DSC v3…').click();
    await expect(typist.dialog).toContainText(/'Acme\.Desk'.*resource: Acme.*type: Acme/s);
    await app().expectAccessible();
    await typist.button('Convert').click();
    await expect(typist.button('Convert to DSC v3…')).toBeHidden();
    expect(await app().home.read('old.winget')).toBe(old);
    expect(await typist.saved('old.winget')).toContain('- type: Acme.Desk/Banner # Ours\n');
  });

  test('converting to JSON says that comments are lost, and leaves the YAML open', async () => {
    const typist = new Typist(app());
    await typist.open('motd.dsc.yaml', `# Ours\n${fileWith('hello')}`);
    await typist.press('ControlOrMeta+Shift+P');
    await typist.type('convert to json\n');
    await expect(typist.dialog).toContainText('1 comment was left out');
    await typist.button('Convert').click();
    await expect(typist.tab('motd.dsc.json')).toHaveAttribute('aria-current', 'page');
    await expect(typist.editor).toContainText('"hello"');
    await expect(typist.tab('motd.dsc.yaml')).toHaveAccessibleName('motd.dsc.yaml');
  });

  const corpus = process.env.DSC_CORPUS;
  if (!corpus) return;

  test('every document of the corpus opens with its instances', async () => {
    const bench = new Workbench(app());
    const folder = join(corpus, 'documents');
    for (const name of (await readdir(folder)).filter((name) => !name.includes('.parameters.'))) {
      await app().answerOpenDialog(join(folder, name));
      await bench.page.keyboard.press('ControlOrMeta+O');
      await expect(bench.tab(name)).toHaveAttribute('aria-current', 'page');
      await expect(bench.page.getByRole('treeitem').first(), name).toBeVisible();
      await bench.page.keyboard.press('ControlOrMeta+W');
    }
  });
});

test('edits that were given up on quitting do not come back', async ({ folder, launch }) => {
  const app = await launch({ args: [await folder.write('quit.yaml', fileWith('hello'))] });
  await new Workbench(app).typeAtEnd('# unwanted');
  await expect.poll(() => keptIn(folder)).toContain('unwanted');
  await app.electron.evaluate(({ dialog }) => {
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
  await new Workbench(first).typeAtEnd(`  new: ${secure('hush-typed')} # precious`);
  const stored = () => keptIn(folder);
  await expect.poll(stored).toContain('precious');
  expect(await stored()).not.toContain('hush');

  const pageText = await first.crashPage();
  await expect.poll(pageText).toMatch(/were recovered.*line 10,/s);

  const ended = first.electron.waitForEvent('close');
  process.kill(await first.electron.evaluate(() => process.pid), 'SIGKILL');
  await ended;
  const typist = new Typist(await launch());
  await expect(typist.tab('crash.yaml')).toHaveAccessibleName('crash.yaml unsaved');
  expect(await typist.saved('crash.yaml')).toBe(
    `${text}  new: ${secure(`"[parameters('secretToTypeAgain')]"`)} # precious`,
  );
  await expect.poll(stored).not.toContain('precious');
});
