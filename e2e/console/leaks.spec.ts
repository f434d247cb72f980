import { filesHolding } from '#testing/leaks';
import { expect, test } from '../support/test';
import { ScopesPage } from './scopes-page';
import { documentWith } from './console-page';

const MARK = 'marker-';

test('no secret comes back to the window, or into anything that the console stores', async ({ folder, launch }) => {
  test.slow();
  const reads = ["parameters('typed')", "parameters('layer')", "parameters('file')", "secret('vault')"];
  const properties = { path: folder.path('machine', 'login'), content: `[concat(${reads.join(", ' ', ")})]` };
  const secure = { type: 'secureString' };
  const document = await folder.write(
    'site/login.dsc.yaml',
    documentWith([{ name: 'Login', type: 'DscConsole/File', properties }], {
      parameters: { typed: secure, layer: secure, file: secure },
    }),
  );
  await folder.write('site/dsc-console.yaml', 'formatVersion: 1\nnodes: {web01: {}}\n');
  await folder.write('site/Default/parameters.yaml', `layer: ${MARK}layer\n`);
  await folder.write('machine/login', `${MARK}earlier`);
  const stored = folder.path('stored');
  const app = await launch({ args: [document], env: { DSC_CONSOLE_HOME: stored, DSC_SECRET_vault: `${MARK}vault` } });
  const ui = new ScopesPage(app);

  // Record every message that the main process sends to the page.
  await app.evaluateInMain(({ BrowserWindow }) => {
    const { inspect } = process.getBuiltinModule('node:util');
    const sent: string[] = [];
    Object.assign(globalThis, { sent });
    for (const { webContents } of BrowserWindow.getAllWindows()) {
      const send = webContents.send.bind(webContents);
      webContents.send = (channel, ...message: unknown[]) => {
        sent.push(inspect(message, { depth: null, maxStringLength: null, maxArrayLength: null }));
        send(channel, ...message);
      };
    }
  });

  await ui.showParameters();
  await ui.pick('Node', 'web01');
  await app.answerOpenDialog(await folder.write('site/run.yaml', `file: ${MARK}file\n`));
  await ui.button('Use a file…').click();
  await expect(ui.parameter('file')).toContainText('run.yaml');
  await ui.field('typed').fill(`${MARK}typed`);
  await ui.review();
  await ui.confirm();
  await expect
    .poll(() => folder.read('machine/login'))
    .toBe(['typed', 'layer', 'file', 'vault'].map((way) => MARK + way).join(' '));
  await ui.showScopes('Layers');
  await expect(app.page.getByRole('button', { name: /^layer in Default: .*wins$/ })).toBeVisible();
  await ui.button('History').click();
  await expect(app.page.getByRole('main')).toContainText('login.dsc.yaml');

  const sent = await app.evaluateInMain(() => String(Reflect.get(globalThis, 'sent')));
  expect(sent).toContain('instanceFinished');
  expect(sent).not.toContain(MARK);

  // The user opens the layer itself, and leaves a new value in it unsaved.
  await ui.showScopes('Layers');
  await ui.button('Default').click();
  await expect(ui.problems).toContainText('has its value in a plain file');
  await ui.typeAtEnd(`# draft\ntyped: ${MARK}unsaved `);
  await expect.poll(async () => (await filesHolding(stored, 'typed: ')).join()).toContain('unsaved.json');
  await app.close();
  for (const place of [stored, folder.path('.config')]) expect(await filesHolding(place, MARK)).toEqual([]);
});
