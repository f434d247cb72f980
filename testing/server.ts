import { request } from 'node:http';
import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { cli } from './cli';
import type { Folder } from './folder';
import { documentText, file } from './run';

export const ADMIN_TOKEN = 'the-admin-token-of-the-tests';

/** Two nodes, one in the canary ring, whose document writes into `out/NODE` and has a flag and a secure value. */
export async function writeWorkspace(folder: Folder) {
  await folder.write(
    'site/dsc-console.yaml',
    `# The fleet.\nformatVersion: 1\nscopes: [Canary]\nnodes:\n  web01: { Canary: early }\n  web02: {}\nconfigurations:\n  web*: web.dsc.yaml\n`,
  );
  const at = (name: string) => `[path(parameters('out'), '${name}')]`;
  const resources = [
    { name: 'motd', type: 'DscConsole/File', properties: { path: at('motd'), source: 'motd.txt' } },
    file(at('waf'), 'on', { name: 'waf', condition: "[parameters('enableWaf')]" }),
    file(at('password'), "[parameters('password')]", { name: 'password' }),
  ];
  const parameters = {
    out: { type: 'string' },
    enableWaf: { type: 'bool', defaultValue: false },
    password: { type: 'secureString' },
  };
  await folder.write('site/web.dsc.yaml', documentText({ parameters, resources }));
  await folder.write('site/motd.txt', 'Welcome');
  await folder.write('site/Default/parameters.yaml', 'password: marker-secret\n');
  await folder.write('site/Canary/early/parameters.yaml', 'enableWaf: true\n');
  for (const node of ['web01', 'web02'])
    await folder.write(`site/Node/${node}/parameters.yaml`, `out: ${folder.path('out', node)}\n`);
}

export async function createToken(folder: Folder, node: string) {
  return (await cli(folder, ['token', 'create', '--node', node, '--workspace', 'site', '-o', 'text'])).stdout.trim();
}

interface CallOptions {
  /** By default the admin's. With null, none is sent. */
  readonly token?: string | null;
  readonly body?: unknown;
  readonly headers?: Record<string, string>;
}

/** Runs `serve` on the folder's workspace, on a free port of loopback unless the arguments name one. */
export const serve = (folder: Folder, ...args: string[]) => serveWith({}, folder, ...args);

export async function serveWith(env: Record<string, string>, folder: Folder, ...args: string[]) {
  const [controller, stdout] = [new AbortController(), new PassThrough({ encoding: 'utf8' })];
  const port = args.includes('--port') ? [] : ['--port', '0'];
  const ended = cli(folder, ['serve', '--workspace', 'site', ...port, ...args], {
    env: { ...env, DSC_CONSOLE_TOKEN: ADMIN_TOKEN },
    signal: controller.signal,
    stdout,
  });
  const url = await new Promise<string>((resolve, reject) => {
    stdout.once('data', (line: string) => resolve(line.replace('Listening on ', '').trim()));
    void ended.then(({ stderr }) => reject(new Error(stderr)));
  });
  return {
    url,
    stop() {
      controller.abort();
      return ended;
    },
    call(method: string, path: string, { token = ADMIN_TOKEN, body, headers }: CallOptions = {}) {
      return new Promise((resolve, reject) => {
        const options = {
          method,
          agent: false,
          headers: { ...(token && { authorization: `Bearer ${token}` }), ...headers },
        };
        request(url + path, options, (response) => {
          void text(response).then((body) => resolve({ status: response.statusCode, body: body && JSON.parse(body) }));
        })
          .on('error', reject)
          .end(typeof body === 'object' ? JSON.stringify(body) : body);
      });
    },
  };
}
