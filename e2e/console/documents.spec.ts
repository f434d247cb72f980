import { readFile } from 'node:fs/promises';
import { expect, sharedApp, test } from '../support/test';
import { documentWith, ConsolePage } from './console-page';

const app = sharedApp();

const TEXT = documentWith([{ name: 'Café', type: 'Microsoft.DSC.Debug/Echo', properties: { output: 'hi' } }]);

test('a new document is saved where the user says, and is then among the recents', async () => {
  const ui = new ConsolePage(app());
  await ui.page.getByRole('button', { name: 'New configuration' }).click();
  await ui.typeAtEnd('# mine');
  await app().answerSaveDialog(app().home.path('mine.dsc.yaml'));
  await ui.page.keyboard.press('ControlOrMeta+S');
  await expect(ui.tab('mine.dsc.yaml')).toHaveAccessibleName('mine.dsc.yaml');
  await ui.close('mine.dsc.yaml');
  await ui.page.getByRole('region', { name: 'Recent' }).getByRole('button', { name: /^mine/ }).click();
  await expect(ui.editor).toContainText(/#\smine/);
});

test('closing with unsaved edits asks first, and does as it is told', async () => {
  const ui = new ConsolePage(app());
  await ui.open('asked.yaml', TEXT);
  await ui.typeAtEnd('# kept');
  await expect(ui.tab('asked.yaml')).toHaveAccessibleName('asked.yaml unsaved');
  await ui.close('asked.yaml');
  await app().expectAccessible();
  await ui.button('Cancel').click();
  await expect(ui.editor).toContainText('kept');
  await ui.close('asked.yaml');
  await ui.button('Save').click();
  await expect(ui.tab('asked.yaml')).toBeHidden();
  expect(await app().home.read('asked.yaml')).toBe(`${TEXT}# kept`);

  await ui.open('dropped.yaml', TEXT);
  await ui.typeAtEnd('# dropped');
  await ui.close('dropped.yaml');
  await ui.button("Don't save").click();
  await expect(ui.tab('dropped.yaml')).toBeHidden();
  expect(await app().home.read('dropped.yaml')).toBe(TEXT);
});

test('a file from Windows keeps its encoding and its line ends', async () => {
  const ui = new ConsolePage(app());
  const saved = (text: string) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');
  await ui.open('windows.yaml', saved(TEXT));
  await expect(ui.outlineItem('Café')).toBeVisible();
  await ui.typeAtEnd('# end\n');
  await ui.page.keyboard.press('ControlOrMeta+S');
  await expect.poll(() => readFile(app().home.path('windows.yaml'))).toEqual(saved(`${TEXT}# end\n`));
});

test('a change that something else made to the file is not overwritten without asking', async () => {
  const ui = new ConsolePage(app());
  await ui.open('shared.yaml', TEXT);
  await ui.typeAtEnd('# ours');
  await app().home.write('shared.yaml', '# theirs');
  await ui.page.keyboard.press('ControlOrMeta+S');
  await expect(ui.dialog).toContainText('shared.yaml has changed on disk');
  expect(await app().home.read('shared.yaml')).toBe('# theirs');
  await ui.button('Overwrite').click();
  await expect.poll(() => app().home.read('shared.yaml')).toBe(`${TEXT}# ours`);
});

test('a save that fails says why, and keeps the edits', async () => {
  const ui = new ConsolePage(app());
  await ui.open('kept.yaml', TEXT);
  await ui.typeAtEnd('# precious');
  await app().answerSaveDialog(app().home.path('kept.yaml', 'inside-a-file.yaml'));
  await ui.page.keyboard.press('ControlOrMeta+Shift+S');
  await expect(ui.page.getByRole('alert').filter({ hasText: 'kept.yaml could not be saved' })).toContainText(
    'inside-a-file.yaml',
  );
  await expect(ui.tab('kept.yaml')).toHaveAccessibleName('kept.yaml unsaved');
  await ui.button('Dismiss').click();
});

test('a file that is dropped on the window opens', async () => {
  const ui = new ConsolePage(app());
  const data = { items: [], files: [await app().home.write('dragged.yaml', TEXT)], dragOperationsMask: 1 };
  const session = await ui.page.context().newCDPSession(ui.page);
  const drag = (type: 'dragEnter' | 'dragOver' | 'drop') =>
    session.send('Input.dispatchDragEvent', { type, x: 400, y: 300, data });
  await drag('dragEnter');
  await expect(ui.page.getByText('Drop to open')).toBeVisible();
  await drag('dragOver');
  await drag('dragOver');
  await drag('drop');
  await expect(ui.tab('dragged.yaml')).toHaveAttribute('aria-current', 'page');
});

test('a folder lists its documents, and the palette opens one from the keyboard', async () => {
  const ui = new ConsolePage(app());
  await app().home.write('site/base.dsc.yaml', TEXT);
  await app().home.write('site/roles/web.dsc.yaml', TEXT);
  await app().answerOpenDialog(app().home.path('site'));
  await ui.page.keyboard.press('ControlOrMeta+Shift+P');
  await app().expectAccessible();
  await ui.page.keyboard.type('open folder\n');
  await expect(ui.page.getByRole('listbox', { name: 'Workspace files' }).getByRole('option')).toHaveCount(2);
  await ui.page.keyboard.press('ControlOrMeta+Shift+P');
  await ui.page.keyboard.type('roles web\n');
  await expect(ui.tab('web.dsc.yaml')).toHaveAttribute('aria-current', 'page');
});
