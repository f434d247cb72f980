import { chmod, cp } from 'node:fs/promises';
import { inProject } from '../../scripts/support/project';
import { ConsolePage } from '../console/console-page';
import { expect, sharedApp, test } from '../support/test';
import { capture } from './capture';

const DRIFTED = {
  'site.conf': 'name = Field Notes\nlisten = 0.0.0.0:8080\nroot = public\ncompress = true\nlog_level = debug\n',
  'public/index.html': '<!doctype html>\n<title>Field Notes</title>\n<h1>Welcome to Field Notes</h1>\n',
  'public/robots.txt': 'User-agent: *\nDisallow: /drafts/\n',
  'public/debug.html': '<h1>Debug</h1>\n',
};

const app = sharedApp(async (home) => {
  await cp(inProject('examples'), home.path('web-servers'), {
    recursive: true,
    filter: (path) => !path.endsWith('resources'),
  });
  for (const [name, text] of Object.entries(DRIFTED)) await home.write(`dsc-console-demo/site/${name}`, text);
  await home.write('dsc-console-demo/teams/design/welcome.txt', 'This folder belongs to the design team.\n');
  await chmod(home.path('dsc-console-demo/teams/design'), 0o750);
  return {};
});

async function openFromFolder(ui: ConsolePage, name: string) {
  await app().answerOpenDialog(app().home.path('web-servers'));
  await expect(ui.page.getByRole('main')).toBeVisible();
  await ui.page.keyboard.press('ControlOrMeta+Shift+O');
  await ui.page.getByRole('option', { name }).click();
  await expect(ui.editor).toBeVisible();
}

test('start', async () => {
  await expect(app().page.getByRole('button', { name: 'web-site.dsc.yaml' })).toBeVisible();
  await capture(app(), 'start');
});

test('results and review', async () => {
  const ui = new ConsolePage(app());
  await openFromFolder(ui, 'web-site.dsc.yaml');
  await ui.button('Hide the panel').click();
  await ui.run('Test');
  await ui.outlineItem('Site config').click();
  await capture(app(), 'console');
  await ui.review();
  await capture(app(), 'review');
  await ui.button('Cancel').click();
});

test('graph', async () => {
  const ui = new ConsolePage(app());
  await openFromFolder(ui, 'team-folders.dsc.yaml');
  await ui.show('Graph');
  await ui.run('Preview');
  await ui.graphNode('House rules').click();
  await capture(app(), 'graph');
  await ui.show('Results');
  await ui.review();
  await ui.confirm();
  await capture(app(), 'applied');
});

test('problems', async () => {
  const ui = new ConsolePage(app());
  const text = await app().home.read('web-servers/web-site.dsc.yaml');
  await ui.open(
    'draft.dsc.yaml',
    text.replace("parameters('port')", "parameters('prot')").replace("'0755'", 'everyone'),
  );
  await ui.run('Test');
  await ui.button('3 problems').click();
  await ui.problems.getByRole('button').first().click();
  await capture(app(), 'problems');
});
