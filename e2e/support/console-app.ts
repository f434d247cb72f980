import { AxeBuilder } from '@axe-core/playwright';
import { _electron, expect, test, type ElectronApplication, type Page } from '@playwright/test';
import type * as Electron from 'electron';
import { canUseSandbox } from '#main/cli/launch/start-console';
import type { Folder } from '#testing/folder';
import { inProject, ROOT } from '../../scripts/support/project';
import { startDisplay, type Display } from './display';

export interface LaunchOptions {
  /** Files or folders to open, and flags for Electron. */
  readonly args?: readonly string[];
  readonly env?: Readonly<Record<string, string>>;
}

const INHERITED = /^(PATH|PATHEXT|SystemRoot|ComSpec|TEMP|TMP|TMPDIR|USER|USERNAME)$/i;

/** Nothing of the developer's own set-up reaches the app, and all that it stores lands in `home`. */
export function isolatedEnvironment(home: Folder) {
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => INHERITED.test(name))),
    LANG: 'C.UTF-8',
    HOME: home.root,
    USERPROFILE: home.root,
    APPDATA: home.path('.config'),
    LOCALAPPDATA: home.path('.local'),
    XDG_CONFIG_HOME: home.path('.config'),
    XDG_CACHE_HOME: home.path('.cache'),
    XDG_DATA_HOME: home.path('.local', 'share'),
    XDG_STATE_HOME: home.path('.local', 'state'),
  };
}

/** The real, built app on real Electron. Only the system's file dialogs are ever replaced. */
export class ConsoleApp {
  /** Uncaught exceptions and console errors of the renderer. A test that expects one must remove it. */
  readonly errors: string[] = [];

  private constructor(
    readonly electron: ElectronApplication,
    readonly page: Page,
    /** The app's home and working folder. Launch again with the same one to see what is remembered. */
    readonly home: Folder,
    private readonly display: Display,
  ) {}

  static async launch(home: Folder, { args = [], env }: LaunchOptions = {}): Promise<ConsoleApp> {
    if (!process.env.ELECTRON_OVERRIDE_DIST_PATH) throw new Error("Start these tests with 'npm run test:e2e'.");
    const display = await startDisplay();
    const packaged = process.env.DSC_TEST_PACKAGED_APP;
    const { electronFlags = [] } = test.info().config.metadata;
    const electron = await _electron.launch({
      executablePath: packaged,
      args: [
        ...(packaged ? [] : [ROOT]),
        `--user-data-dir=${home.path('.config', 'user-data')}`,
        ...electronFlags,
        ...args,
      ],
      cwd: home.root,
      env: { ...isolatedEnvironment(home), ...display.env, ...env },
      chromiumSandbox: canUseSandbox(),
      // Leaves the colour scheme to the app, which Playwright would otherwise hold at light.
      colorScheme: null,
    });
    const app = new ConsoleApp(electron, await electron.firstWindow(), home, display);
    app.page.setDefaultTimeout(30_000);
    await app.collectErrors();
    return app;
  }

  private async collectErrors() {
    const seen = new Set<string>();
    const record = (text: string) => this.errors.push(text) && seen.add(text);
    this.page.on('pageerror', (error) => record(error.stack ?? error.message));
    this.page.on('console', (message) => message.type() === 'error' && record(message.text()));
    // Collect the errors that were reported before the listeners were attached.
    const early = [
      ...(await this.page.pageErrors()).map((error) => error.stack ?? error.message),
      ...(await this.page.consoleMessages()).filter((message) => message.type() === 'error').map((m) => m.text()),
    ];
    this.errors.push(...early.filter((text) => !seen.has(text)));
  }

  /**
   * Runs a function in the main process, like Playwright's `electron.evaluate`, which must not be called directly.
   *
   * Node's inspector interrupts whatever JavaScript is running to make the call, and V8 holds the promise of the result
   * only weakly. If that promise is already settled, nothing else refers to it while the interrupted code finishes, and
   * a garbage collection then fails the call with "Resulting promise was garbage collected". Here the event loop keeps
   * the promise alive: the function starts in a task of its own, and its result is delivered in another.
   */
  evaluateInMain<Result, Argument = undefined>(
    work: (electron: typeof Electron, argument: Argument) => Result | Promise<Result>,
    argument?: Argument,
  ): Promise<Result> {
    // eslint-disable-next-line no-restricted-syntax -- This is the wrapper that the rule asks for.
    return this.electron.evaluate(
      async (electron, { source, argument }) => {
        await new Promise(setImmediate);
        try {
          return await (0, eval)(`(${source})`)(electron, argument);
        } finally {
          await new Promise(setImmediate);
        }
      },
      { source: String(work), argument },
    );
  }

  /** Decides what the Open dialog answers from now on. With no path, it is cancelled. */
  async answerOpenDialog(...filePaths: string[]) {
    await this.evaluateInMain(({ dialog }, filePaths) => {
      dialog.showOpenDialog = () => Promise.resolve({ canceled: filePaths.length === 0, filePaths });
    }, filePaths);
  }

  /** Decides what the Save dialog answers from now on. With no path, it is cancelled. */
  async answerSaveDialog(filePath = '') {
    await this.evaluateInMain(({ dialog }, filePath) => {
      dialog.showSaveDialog = () => Promise.resolve({ canceled: filePath === '', filePath });
    }, filePath);
  }

  /** Sets the size of the page, without the window's frame and menu bar. */
  async resize(width: number, height: number) {
    await this.evaluateInMain(
      ({ BrowserWindow }, size) => BrowserWindow.getAllWindows()[0].setContentSize(size.width, size.height),
      { width, height },
    );
    await expect.poll(() => this.page.evaluate(() => [innerWidth, innerHeight])).toEqual([width, height]);
  }

  /** Acts as a change of the system's theme. */
  async setTheme(theme: 'light' | 'dark') {
    await this.evaluateInMain(({ nativeTheme }, theme) => void (nativeTheme.themeSource = theme), theme);
    const isShown = (theme: string) => matchMedia(`(prefers-color-scheme: ${theme})`).matches;
    await expect.poll(() => this.page.evaluate(isShown, theme)).toBe(true);
  }

  /** Saves a picture of the page: as test-results/screenshots/NAME.png, or at a path that ends in `.png`. */
  async screenshot(name: string) {
    const path = name.endsWith('.png') ? name : inProject('test-results', 'screenshots', `${name}.png`);
    await this.page.evaluate(() => document.fonts.ready);
    await this.page.screenshot({ path, animations: 'disabled' });
  }

  /** Fails on any violation that axe rates serious or critical. Monaco's own markup is excluded. */
  async expectAccessible() {
    // Wait for transitions to end, or axe would check the contrast of intermediate colours.
    const isSettled = () =>
      document.getAnimations().every((a) => a.playState !== 'running' || a.effect?.getTiming().iterations === Infinity);
    await expect.poll(() => this.page.evaluate(isSettled)).toBe(true);
    // Electron cannot open the blank page that axe otherwise works in.
    const { violations } = await new AxeBuilder({ page: this.page })
      .setLegacyMode()
      // Every rule still runs. Only the elements that pass are not described.
      .options({ resultTypes: ['violations'] })
      .exclude('.monaco-editor')
      .analyze();
    const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
    expect(
      serious.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}\n${node.failureSummary}`)),
    ).toEqual([]);
  }

  /**
   * Kills the renderer. Playwright cannot attach to the reloaded page, so this returns a function that reads its text.
   */
  async crashPage() {
    await this.evaluateInMain(({ BrowserWindow }) => {
      const { webContents } = BrowserWindow.getAllWindows()[0];
      const loadedAgain = new Promise((resolve) => webContents.once('did-finish-load', () => resolve(undefined)));
      process.kill(webContents.getOSProcessId(), 'SIGKILL');
      return loadedAgain;
    });
    return () =>
      this.evaluateInMain(({ BrowserWindow }) =>
        BrowserWindow.getAllWindows()[0].webContents.executeJavaScript('document.body.innerText'),
      );
  }

  /** Ends the app without asking about unsaved edits. To quit as a user does, call `electron.close()`. */
  async close() {
    // Fails when the app has already ended, or ends before it has answered.
    await this.evaluateInMain(({ app }) => app.exit()).catch(() => undefined);
    await this.electron.close();
    this.display.stop();
  }
}
