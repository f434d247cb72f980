import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { writeManifest } from '../support/sample-resources';
import { expect, sharedApp, test } from '../support/test';

const MARKUP = '<b id="injected">bold</b>';
const DOCUMENT = `$schema: https://aka.ms/dsc/schemas/v3/bundled/config/document.json
resources:
  - name: '${MARKUP}'
    type: Microsoft.DSC.Debug/Echo
    properties: { output: '${MARKUP}' }
`;

test.describe('the page', () => {
  const app = sharedApp(async (home) => {
    const schema = { embedded: { properties: { [MARKUP]: { description: MARKUP, enum: [MARKUP] } } } };
    await writeManifest(home, 'markup', { type: 'A.Markup/Text', description: MARKUP, schema });
    await home.write('private.txt', 'untouched');
    return {
      args: [await home.write('site/a.dsc.yaml', DOCUMENT)],
      env: { DSC_RESOURCE_PATH: home.path('resources') },
    };
  });

  // A local server that counts connections. The app must never connect to it.
  const server = createServer((_request, response) => response.end('reached'));
  let connections = 0;
  let address: string;
  test.beforeAll(async () => {
    await once(server.on('connection', () => connections++).listen(0, '127.0.0.1'), 'listening');
    address = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  });
  test.afterAll(() => void server.close());

  /** Sends an IPC call as any script in the page could, and returns the reply. */
  let lastId = 1_000_000;
  const call = (name: string, input: unknown) =>
    app().page.evaluate(
      (request) =>
        new Promise((resolve) => {
          window.dscBridge.listen((reply) => reply.id === request.id && reply.kind !== 'progress' && resolve(reply));
          window.dscBridge.send(request);
        }),
      { kind: 'call', id: ++lastId, name, input },
    );

  test('shows markup in names and descriptions as text', async () => {
    const { page } = app();
    await page.getByRole('button', { name: /^Test/ }).first().click();
    await expect(
      page
        .getByRole('treeitem')
        .filter({ hasText: MARKUP })
        .getByRole('img', { name: /matches/i })
        .first(),
    ).toBeVisible();
    await expect(page.locator('#injected')).toHaveCount(0);
    await page.getByRole('button', { name: 'Resources', exact: true }).click();
    await page.getByRole('treeitem').filter({ hasText: MARKUP }).click();
    await expect(page.getByRole('rowheader')).toHaveText(MARKUP);
    await expect(page.locator('#injected')).toHaveCount(0);
  });

  test('has no Node, and of the app only the bridge', async () => {
    const reach = () => [typeof require, typeof process, Object.keys(window.dscBridge).sort()];
    expect(await app().page.evaluate(reach)).toEqual(['undefined', 'undefined', ['listen', 'openDropped', 'send']]);
  });

  test('reaches a file that the user opened, and no other', async () => {
    const { home } = app();
    expect(await call('readDocument', { path: home.path('site/a.dsc.yaml') })).toMatchObject({
      output: { text: DOCUMENT },
    });
    const path = home.path('private.txt');
    for (const [name, input] of [
      ['readDocument', { path }],
      ['openRecent', { path }],
      ['listFolder', { path: home.path('site') }],
      ['saveDocument', { path, name: 'x', text: 'changed', encoding: 'utf-8', overwrite: true }],
      ['run', { path, operation: 'get', text: DOCUMENT }],
    ] as const) {
      expect(await call(name, input), name).toMatchObject({ kind: 'failure', diagnostics: [{ code: 'not-opened' }] });
    }
    expect(await home.read('private.txt')).toBe('untouched');
  });

  test('gets no permission, runs no inline script and fetches nothing', async () => {
    const outcomes = await app().page.evaluate(async (address) => {
      const script = Object.assign(document.createElement('script'), { textContent: 'window.ranInline = true' });
      document.head.append(script);
      const fetched = await fetch(address, { mode: 'no-cors' }).then(
        () => 'fetched',
        () => 'refused',
      );
      return [await Notification.requestPermission(), 'ranInline' in window, fetched];
    }, address);
    expect(outcomes).toEqual(['denied', false, 'refused']);
    expect(connections).toBe(0);
    expect(app().errors.splice(0).join()).toContain('Content Security Policy');
  });

  test('opens no window, and goes nowhere', async () => {
    const { electron, page } = app();
    expect(await page.evaluate((address) => window.open(address) === null, address)).toBe(true);
    const wasRefused = await app().evaluateInMain(({ BrowserWindow }, address) => {
      const { webContents } = BrowserWindow.getAllWindows()[0];
      const refusal = new Promise((resolve) =>
        webContents.once('will-frame-navigate', (event) => resolve(event.defaultPrevented)),
      );
      void webContents.executeJavaScript(`location.href = ${JSON.stringify(address)}`);
      return refusal;
    }, address);
    expect(wasRefused).toBe(true);
    expect(electron.windows().map((window) => window.url())).toEqual(['dsc-console://app/index.html']);
    expect(connections).toBe(0);
  });
});

test('the app makes no network request of its own', async ({ folder, launch }) => {
  const path = await folder.write('a.dsc.yaml', DOCUMENT);
  const app = await launch({ args: [path, `--log-net-log=${folder.path('net.json')}`] });
  await expect(app.page.locator('.monaco-editor').first()).toContainText('aka.ms');
  await app.page.getByRole('button', { name: 'Resources', exact: true }).click();
  await app.page.getByRole('treeitem').first().click();
  await app.electron.close();

  // Chromium's own record of all that its network stack did.
  const { constants, events } = JSON.parse(await folder.read('net.json'));
  const outward = ['URL_REQUEST_START_JOB', 'HOST_RESOLVER_MANAGER_REQUEST', 'TCP_CONNECT', 'UDP_BYTES_SENT'];
  const types = outward.map((name) => constants.logEventTypes[name]);
  expect(types).not.toContain(undefined);
  expect(events.filter(({ type }) => types.includes(type))).toEqual([]);
});
