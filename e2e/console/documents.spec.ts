import { readFile } from 'node:fs/promises';
import { expect, sharedApp, test } from '../support/test';
import { documentWith, Workbench } from './workbench';

const app = sharedApp();

const TEXT = documentWith([{ name: 'Café', type: 'Microsoft.DSC.Debug/Echo', properties: { output: 'hi' } }]);

test('a new document is saved where the user says, and is then among the recents', async () => {
  const bench = new Workbench(app());
  await bench.page.getByRole('button', { name: 'New configuration' }).click();
  await bench.typeAtEnd('# mine');
  await app().answerSaveDialog(app().home.path('mine.dsc.yaml'));
  await bench.page.keyboard.press('ControlOrMeta+S');
  await expect(bench.tab('mine.dsc.yaml')).toHaveAccessibleName('mine.dsc.yaml');
  await bench.close('mine.dsc.yaml');
  await bench.page.getByRole('region', { name: 'Recent' }).getByRole('button', { name: /^mine/ }).click();
  await expect(bench.editor).toContainText(/#\smine/);
});

test('closing with unsaved edits asks first, and does as it is told', async () => {
  const bench = new Workbench(app());
  await bench.open('asked.yaml', TEXT);
  await bench.typeAtEnd('# kept');
  await expect(bench.tab('asked.yaml')).toHaveAccessibleName('asked.yaml unsaved');
  await bench.close('asked.yaml');
  await app().expectAccessible();
  await bench.button('Cancel').click();
  await expect(bench.editor).toContainText('kept');
  await bench.close('asked.yaml');
  await bench.button('Save').click();
  await expect(bench.tab('asked.yaml')).toBeHidden();
  expect(await app().home.read('asked.yaml')).toBe(`${TEXT}# kept`);

  await bench.open('dropped.yaml', TEXT);
  await bench.typeAtEnd('# dropped');
  await bench.close('dropped.yaml');
  await bench.button("Don't save").click();
  await expect(bench.tab('dropped.yaml')).toBeHidden();
  expect(await app().home.read('dropped.yaml')).toBe(TEXT);
});

test('a file from Windows keeps its encoding and its line ends', async () => {
  const bench = new Workbench(app());
  const saved = (text: string) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');
  await bench.open('windows.yaml', saved(TEXT));
  await expect(bench.outlineItem('Café')).toBeVisible();
  await bench.typeAtEnd('# end\n');
  await bench.page.keyboard.press('ControlOrMeta+S');
  await expect.poll(() => readFile(app().home.path('windows.yaml'))).toEqual(saved(`${TEXT}# end\n`));
});

test('a change that something else made to the file is not overwritten without asking', async () => {
  const bench = new Workbench(app());
  await bench.open('shared.yaml', TEXT);
  await bench.typeAtEnd('# ours');
  await app().home.write('shared.yaml', '# theirs');
  await bench.page.keyboard.press('ControlOrMeta+S');
  await expect(bench.dialog).toContainText('shared.yaml has changed on disk');
  expect(await app().home.read('shared.yaml')).toBe('# theirs');
  await bench.button('Overwrite').click();
  await expect.poll(() => app().home.read('shared.yaml')).toBe(`${TEXT}# ours`);
});

test('a save that fails says why, and keeps the edits', async () => {
  const bench = new Workbench(app());
  await bench.open('kept.yaml', TEXT);
  await bench.typeAtEnd('# precious');
  await app().answerSaveDialog(app().home.path('kept.yaml', 'inside-a-file.yaml'));
  await bench.page.keyboard.press('ControlOrMeta+Shift+S');
  await expect(bench.page.getByRole('alert').filter({ hasText: 'kept.yaml could not be saved' })).toContainText(
    'inside-a-file.yaml',
  );
  await expect(bench.tab('kept.yaml')).toHaveAccessibleName('kept.yaml unsaved');
  await bench.button('Dismiss').click();
});

test('a file that is dropped on the window opens', async () => {
  const bench = new Workbench(app());
  const data = { items: [], files: [await app().home.write('dragged.yaml', TEXT)], dragOperationsMask: 1 };
  const session = await bench.page.context().newCDPSession(bench.page);
  const drag = (type: 'dragEnter' | 'dragOver' | 'drop') =>
    session.send('Input.dispatchDragEvent', { type, x: 400, y: 300, data });
  await drag('dragEnter');
  await expect(bench.page.getByText('Drop to open')).toBeVisible();
  await drag('dragOver');
  await drag('dragOver');
  await drag('drop');
  await expect(bench.tab('dragged.yaml')).toHaveAttribute('aria-current', 'page');
});

test('a folder lists its documents, and the palette opens one from the keyboard', async () => {
  const bench = new Workbench(app());
  await app().home.write('site/base.dsc.yaml', TEXT);
  await app().home.write('site/roles/web.dsc.yaml', TEXT);
  await app().answerOpenDialog(app().home.path('site'));
  await bench.page.keyboard.press('ControlOrMeta+Shift+P');
  await app().expectAccessible();
  await bench.page.keyboard.type('open folder\n');
  await expect(bench.page.getByRole('listbox', { name: 'Workspace files' }).getByRole('option')).toHaveCount(2);
  await bench.page.keyboard.press('ControlOrMeta+Shift+P');
  await bench.page.keyboard.type('roles web\n');
  await expect(bench.tab('web.dsc.yaml')).toHaveAttribute('aria-current', 'page');
});
