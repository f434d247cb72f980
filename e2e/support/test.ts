import { expect, test as base, type TestInfo } from '@playwright/test';
import { Folder } from '#testing/folder';
import { ConsoleApp, type LaunchOptions } from './console-app';

export { expect };

async function checkAfterTest(app: ConsoleApp, info: TestInfo) {
  if (info.status !== info.expectedStatus && !app.page.isClosed()) await app.screenshot(info.outputPath('failure.png'));
  expect.soft(app.errors.splice(0), 'errors in the renderer').toEqual([]);
}

interface Fixtures {
  /** A temporary folder, and the home of the apps that `launch` starts. */
  folder: Folder;
  /** Starts the app for this test alone. */
  launch: (options?: LaunchOptions) => Promise<ConsoleApp>;
}

/** Playwright's `test`. Any error in the renderer fails it. */
export const test = base.extend<Fixtures>({
  folder: async ({}, use) => {
    const folder = await Folder.create();
    await use(folder);
    await folder.remove();
  },
  launch: async ({ folder }, use, info) => {
    const apps: ConsoleApp[] = [];
    await use(async (options) => {
      const app = await ConsoleApp.launch(folder, options);
      apps.push(app);
      return app;
    });
    for (const app of apps) await checkAfterTest(app, info).finally(() => app.close());
  },
});

/**
 * Starts the app once for all tests of a file or `describe`, and gives a function that returns it.
 * `prepare` may write files into the app's home first.
 */
export function sharedApp(prepare?: (home: Folder) => Promise<LaunchOptions> | LaunchOptions): () => ConsoleApp {
  let app: ConsoleApp;
  test.beforeAll(async () => {
    const home = await Folder.create();
    app = await ConsoleApp.launch(home, await prepare?.(home));
  });
  test.afterEach(({}, info) => checkAfterTest(app, info));
  test.afterAll(async () => {
    await app.close();
    await app.home.remove();
  });
  return () => app;
}
