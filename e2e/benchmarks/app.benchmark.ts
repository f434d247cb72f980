import { execFileSync } from 'node:child_process';
import { ConsolePage } from '../console/console-page';
import type { ConsoleApp } from '../support/console-app';
import { expect, test } from '../support/test';
import { writeExternalResource, writeMatchingFiles } from './support/documents';
import { median, record, recordRatio, rounded } from './support/figures';
import { longestTaskDuring, timeAfterClick, whenDrawn } from './support/page-timing';
import { measureInterleaved, runConfig } from './support/programs';

const SUMMARY = '[role=status][aria-label=Summary]';

/** Presses Test, and gives the time until the run has ended. */
async function timeTest(ui: ConsolePage) {
  const untilStarted = await timeAfterClick(ui.button('Test'), `${SUMMARY}[aria-busy=true]`);
  const started = Date.now();
  return untilStarted + (await whenDrawn(ui.page, `${SUMMARY}[aria-busy=false]`)) - started;
}

/** The longest time for which the event loop of the main process was blocked. */
async function longestStallDuring(app: ConsoleApp, work: () => Promise<void>) {
  await app.evaluateInMain(() => {
    const watch = { longest: 0, last: performance.now() };
    setInterval(() => {
      watch.longest = Math.max(watch.longest, performance.now() - watch.last);
      watch.last = performance.now();
    }, 5);
    Object.assign(globalThis, { stallWatch: watch });
  });
  await work();
  return app.evaluateInMain(() => Reflect.get(globalThis, 'stallWatch').longest as number);
}

/** The resident memory of all the app's processes, once the page has collected its garbage. */
async function measureMegabytes(app: ConsoleApp) {
  await app.page.requestGC();
  const { pid, processes } = await app.evaluateInMain(({ app }) => ({
    pid: process.pid,
    processes: app.getAppMetrics(),
  }));
  // Electron does not count the engine's process.
  const children = execFileSync('ps', ['--ppid', String(pid), '-o', 'rss=,args='], { encoding: 'utf8' });
  const engine = Number(/(\d+) .*engine\.js$/m.exec(children)[1]);
  return (processes.reduce((sum, { memory }) => sum + memory.workingSetSize, engine) * 1024) / 1e6;
}

test('the start of the app', async ({ folder, launch }) => {
  const document = await folder.write('ten.yaml', writeMatchingFiles(folder, 10));
  const [shell, editor] = [[], []];
  for (let round = 0; round < 3; round++) {
    const app = await launch({ args: [document] });
    const drawn = await Promise.all([whenDrawn(app.page, 'nav'), whenDrawn(app.page, '.view-line', '$schema')]);
    const start = await app.evaluateInMain(() => Date.now() - process.uptime() * 1000);
    shell.push(drawn[0] - start);
    editor.push(drawn[1] - start);
    await app.close();
  }
  record('App: shell drawn', { value: median(shell), unit: 'ms', atMost: 1500 });
  record('App: editor drawn', { value: median(editor), unit: 'ms', atMost: 2500 });
});

test('a run of 10,000 instances in the app', async ({ folder, launch }) => {
  const app = await launch();
  const ui = new ConsolePage(app);
  await ui.open('large.yaml', writeMatchingFiles(folder, 10_000));
  await whenDrawn(app.page, '[role=tabpanel][aria-label=Problems]', 'No problems');

  let [whole, stall] = [0, 0];
  const longestTask = await longestTaskDuring(app.page, async () => {
    stall = await longestStallDuring(app, async () => void (whole = await timeTest(ui)));
  });
  await expect(ui.summary).toHaveText(/^All 10,?000 match/);
  record('App, 10,000 files: the whole test', { value: whole, unit: 'ms' });
  record('App, 10,000 files: longest stall of the main process', { value: stall, unit: 'ms', atMost: 100 });
  record('App, 10,000 files: longest task of the page', { value: longestTask, unit: 'ms' });
});

test('a resource that answers at once, in the app', async ({ folder, launch }) => {
  const env = await writeExternalResource(folder, { executable: 'cat' }, 200);
  const [inTerminal] = measureInterleaved(5, () => runConfig(folder, ['test', '--file', 'outside.yaml'], env));
  const app = await launch({ args: [folder.path('outside.yaml')], env });
  const ui = new ConsolePage(app);
  await whenDrawn(app.page, '[role=tabpanel][aria-label=Problems]', 'No problems');

  const times = [];
  const stall = await longestStallDuring(app, async () => {
    for (let run = 0; run < 5; run++) times.push(await timeTest(ui));
  });
  await expect(ui.summary).toHaveText(/^All 200 match/);
  recordRatio('App, 200 outside instances: the test / that of the command line', [median(times), inTerminal], {});
  record('App, 200 outside instances: longest stall of the main process', { value: stall, unit: 'ms', atMost: 100 });
});

test('50 runs in the app', async ({ folder, launch }) => {
  const app = await launch();
  const ui = new ConsolePage(app);
  await ui.open('files.yaml', writeMatchingFiles(folder, 200));
  const memoryAfter = async (runs: number) => {
    for (let run = 0; run < runs; run++) await ui.run('Test');
    return measureMegabytes(app);
  };

  // Heaps first grow to their working size.
  const [before, after] = [await memoryAfter(20), await memoryAfter(50)];
  const from = `${rounded(after)} MB / ${rounded(before)} MB`;
  record('App: memory after 50 more runs / before', { value: after / before, unit: '×', atMost: 1.1, from });
});
