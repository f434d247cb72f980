import { chmod, cp } from 'node:fs/promises';
import { inProject } from '../../scripts/support/project';
import { Workbench } from '../console/workbench';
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

async function openFromFolder(bench: Workbench, name: string) {
  await app().answerOpenDialog(app().home.path('web-servers'));
  await expect(bench.page.getByRole('main')).toBeVisible();
  await bench.page.keyboard.press('ControlOrMeta+Shift+O');
  await bench.page.getByRole('option', { name }).click();
  await expect(bench.editor).toBeVisible();
}

test('start', async () => {
  await expect(app().page.getByRole('button', { name: 'web-site.dsc.yaml' })).toBeVisible();
  await capture(app(), 'start');
});

test('results and review', async () => {
  const bench = new Workbench(app());
  await openFromFolder(bench, 'web-site.dsc.yaml');
  await bench.button('Hide the panel').click();
  await bench.run('Test');
  await bench.outlineItem('Site config').click();
  await capture(app(), 'console');
  await bench.review();
  await capture(app(), 'review');
  await bench.button('Cancel').click();
});

test('graph', async () => {
  const bench = new Workbench(app());
  await openFromFolder(bench, 'team-folders.dsc.yaml');
  await bench.show('Graph');
  await bench.run('Preview');
  await bench.graphNode('House rules').click();
  await capture(app(), 'graph');
  await bench.show('Results');
  await bench.review();
  await bench.confirm();
  await capture(app(), 'applied');
});

test('problems', async () => {
  const bench = new Workbench(app());
  const text = await app().home.read('web-servers/web-site.dsc.yaml');
  await bench.open(
    'draft.dsc.yaml',
    text.replace("parameters('port')", "parameters('prot')").replace("'0755'", 'everyone'),
  );
  await bench.run('Test');
  await bench.button('3 problems').click();
  await bench.problems.getByRole('button').first().click();
  await capture(app(), 'problems');
});
