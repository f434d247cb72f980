import { existsSync } from 'node:fs';
import { chmod, readdir } from 'node:fs/promises';
import { HANGS_WITH_CHILDREN, livingAmong, pidsIn, shell, WAITS_FOR_GO } from '#testing/processes';
import { file } from '#testing/run';
import { expect, sharedApp, test } from '../support/test';
import { documentWith, ConsolePage } from './console-page';

const after = (name: string) => ({ dependsOn: [`[resourceId('DscConsole/File', '${name}')]`] });

test.describe('in one window', () => {
  const app = sharedApp(() => ({ env: { DSC_SECRET_KEY: 'unseen' } }));
  const exist = (...names: string[]) => names.map((name) => existsSync(app().home.path(name)));
  const choice = (name: string) => app().page.getByRole('checkbox', { name: `Include ${name}`, exact: true });

  test('a review says what it cannot know, and a plan that no longer holds is put up again', async () => {
    const ui = new ConsolePage(app());
    await app().home.write('motd', 'old');
    const condition = "[stateChanged(resourceId('DscConsole/File', 'motd'))]";
    const copy = file('copy', "[reference(resourceId('DscConsole/File', 'motd')).content]");
    await ui.open('plan.dsc.yaml', documentWith([file('motd', 'new'), copy, shell('reload', 'true', { condition })]));
    await ui.run('Test');
    await expect(ui.summary).toHaveText('2 of 3 differ · 1 skipped');

    await ui.review();
    const inReview = (name: string) => ui.dialog.getByRole('group', { name, exact: true });
    await expect(inReview('copy').getByRole('row', { name: 'content' })).toContainText('known after apply');
    await expect(inReview('reload')).toContainText('Runs a command');
    await app().expectAccessible();

    await app().home.write('motd', 'edited by hand');
    await ui.button('Apply 3 changes').click();
    await expect(ui.dialog).toContainText('Nothing was applied.');
    await expect(inReview('motd')).toContainText('edited by hand');
    expect(exist('copy')).toEqual([false]);
    await ui.confirm();
    expect(await app().home.read('copy')).toBe('new');
  });

  test('a review names the target of each change, and shows the file as the changes before it leave it', async () => {
    const ui = new ConsolePage(app());
    const path = await app().home.write('app.ini', '[main]\nport = 8080\n');
    await chmod(path, 0o644);
    const resources = [
      { name: 'Port', type: 'DscConsole/Setting', properties: { path, section: 'main', key: 'port', value: 9090 } },
      { name: 'Debug', type: 'DscConsole/Line', properties: { path, line: 'debug = no' } },
    ];
    await ui.open('edits.dsc.yaml', documentWith(resources));
    await ui.review();
    const inReview = (name: string) => ui.dialog.getByRole('group', { name, exact: true });
    await expect(inReview('Port')).toContainText(`path ${path}`);
    await expect(inReview('Port').getByRole('figure', { name: path }).getByRole('insertion')).toHaveText('9090');
    const lineDiff = inReview('Debug').getByRole('figure', { name: path });
    await expect(lineDiff.locator('[data-kind="added"]')).toHaveText('debug = no');
    await expect(lineDiff).toContainText('port = 9090');
    await app().expectAccessible();
    await ui.confirm();
    expect(await app().home.read('app.ini')).toBe('[main]\nport = 9090\ndebug = no\n');
  });

  test('a selection keeps to its dependencies, and a retry does only what failed', async () => {
    const ui = new ConsolePage(app());
    const flaky = shell('flaky', 'test -e mended && touch ran');
    const resources = [flaky, file('base', '1'), file('top', '2', after('base')), file('spare', '3')];
    await ui.open('choose.dsc.yaml', documentWith(resources));
    await ui.review();
    await choice('base').uncheck();
    await expect(choice('top')).not.toBeChecked();
    await choice('top').check();
    await expect(choice('base')).toBeChecked();
    await choice('spare').uncheck();
    await ui.dialog.getByRole('checkbox', { name: 'Go on after a failure' }).check();
    await ui.confirm();
    await expect(ui.summary).toHaveText('2 of 3 changed · 1 failed');

    await app().home.write('mended', '');
    await ui.button('Retry what failed').click();
    await ui.button('Apply 1 change').click();
    await expect(ui.summary).toHaveText('1 of 1 changed');
    expect(exist('ran', 'top', 'spare')).toEqual([true, true, false]);
  });

  test('a second apply says what it waits for, and can be cancelled', async () => {
    const ui = new ConsolePage(app());
    await ui.open('slow.dsc.yaml', documentWith([shell('slow', WAITS_FOR_GO)]));
    await ui.review();
    await ui.button('Apply 1 change').click();
    await pidsIn(app().home);
    await ui.open('second.dsc.yaml', documentWith([file('second', 'x')]));
    await ui.review();
    await ui.button('Apply 1 change').click();
    await expect(ui.workPane).toContainText(`which is applying ${app().home.path('slow.dsc.yaml')}.`);
    await ui.button('Cancel run').click();
    await expect(ui.workPane).toContainText('Apply cancelled');
    await app().home.write('go', '');
    expect(exist('second')).toEqual([false]);
  });

  test('a watch notifies of drift, and puts it right only when told to', async () => {
    const { page, home } = app();
    const ui = new ConsolePage(app());
    await app().evaluateInMain(({ Notification }) => {
      const texts: string[] = [];
      Notification.prototype.show = function () {
        texts.push(`${this.title} | ${this.body}`);
      };
      Object.assign(globalThis, { notifications: texts });
    });
    const shown = () => app().evaluateInMain(() => Reflect.get(globalThis, 'notifications') as string[]);
    await home.write('watched', 'edited');
    await ui.open('watch.dsc.yaml', documentWith([file('watched', 'wanted')]));
    await page.getByRole('tab', { name: 'Watch' }).click();
    await ui.button('Start watching').click();
    await expect(page.getByRole('status', { name: 'Compliance' })).toContainText('Drifted');
    await expect.poll(shown).toEqual(['Drifted: watch.dsc.yaml | 1 of 1 drifted: watched']);
    expect(await home.read('watched')).toBe('edited');

    await ui.button('Stop watching').click();
    await ui.button('Remediate').click();
    await ui.button('Start watching').click();
    await ui.button('Watch and remediate').click();
    await expect(page.getByRole('list', { name: 'Timeline' }).getByRole('listitem')).toHaveText([
      /^Remediated/,
      /^Drifted/,
    ]);
    expect(await home.read('watched')).toBe('wanted');
    await app().expectAccessible();
    await ui.close('watch.dsc.yaml');
    await expect(page.getByRole('contentinfo')).not.toContainText('Remediating');
  });

  test("a resource gets none of the app's own variables, and a watch says when the engine is ended", async () => {
    const { page, home } = app();
    const ui = new ConsolePage(app());
    const guard = 'echo "$ELECTRON_RUN_AS_NODE|$DSC_SECRET_KEY" > seen; echo $PPID > engine';
    const properties = { executable: 'true', unless: { executable: 'sh', arguments: ['-c', guard] } };
    await ui.open('ended.dsc.yaml', documentWith([{ name: 'probe', type: 'DscConsole/Command', properties }]));
    await page.getByRole('tab', { name: 'Watch' }).click();
    await ui.button('Start watching').click();
    await expect(page.getByRole('status', { name: 'Compliance' })).toContainText('Compliant');
    expect(await home.read('seen')).toBe('|\n');

    process.kill(Number(await home.read('engine')), 'SIGTERM');
    const notice = page.getByRole('alert').filter({ hasText: 'The watch of ended.dsc.yaml has stopped' });
    await expect(notice).toContainText('it was ended by SIGTERM');
    await ui.run('Test');
    await expect(page.getByRole('contentinfo')).toContainText('Tested');
  });
});

const PARTS = {
  'the renderer': ({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].webContents.getOSProcessId(),
  'the main process': () => process.pid,
};

for (const [part, pidOf] of Object.entries(PARTS)) {
  test(`a crash of ${part} in mid-apply leaves no process and no lock, and keeps what was done`, async ({
    folder,
    launch,
  }) => {
    const app = await launch();
    const ui = new ConsolePage(app);
    const resources = [file('before', 'kept'), shell('hung', HANGS_WITH_CHILDREN), file('after', 'never')];
    await ui.open('hung.dsc.yaml', documentWith(resources));
    await ui.review();
    await ui.button('Apply 3 changes').click();
    const pids = await pidsIn(folder);
    process.kill(await app.evaluateInMain(pidOf), 'SIGKILL');
    await expect.poll(() => livingAmong(pids)).toEqual([]);
    await expect
      .poll(() => readdir(folder.path('.local/state/dsc-console/writers'), { recursive: true }))
      .toHaveLength(1);
    expect([await folder.read('before'), existsSync(folder.path('after'))]).toEqual(['kept', false]);
    const history = '.local/state/dsc-console/history';
    const journal = (await readdir(folder.path(history))).find((name) => /-set-.*jsonl$/.test(name));
    expect(await folder.read(`${history}/${journal}`)).toContain('"status":"cancelled"');
  });
}
