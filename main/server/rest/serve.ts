import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { createServer as createPlainServer } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { isIP, isIPv6, type AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { sha256Of } from '#platform/digest';
import { failure, messageOf } from '#shared/problem/failure';
import type { Context } from '../../engine/context';
import { warnIfGarbled } from '../../engine/input/read-text-file';
import { isLoopback } from '../../fleet/agent/protocol';
import { hasHash } from '../../workspace/tokens/token';
import { createApp } from './app';
import type { Principal } from './route';
import { configurationRoutes } from './routes/configurations';
import { nodeRoutes } from './routes/nodes';
import { providerRoutes } from './routes/providers';
import { reportRoutes } from './routes/reports';
import { scopeRoutes } from './routes/scopes';
import { ServedWorkspace } from './served-workspace';

/** Room for a whole fleet that starts at once. The system's own limit may be lower. */
const LISTEN_BACKLOG = 4096;
const CLOSE_TIMEOUT_MS = 5000;

export interface ServerOptions {
  readonly workspaceFile: string;
  readonly port: number;
  /** Without it, the server listens on loopback alone. */
  readonly host?: string;
  readonly tls?: { readonly cert: Buffer; readonly key: Buffer };
  readonly adminToken: string;
  readonly allowResources: boolean;
  readonly newContext: () => Promise<Context>;
}

export interface RunningServer {
  readonly url: string;
  /** Lets the requests under way finish. */
  close(): Promise<void>;
}

/** Accepts a Host header that names loopback, or a name or address in the certificate. */
function hostCheck(tls: ServerOptions['tls']): (hostname: string) => boolean {
  const certificate = tls && new X509Certificate(tls.cert);
  return (hostname) => {
    const address = hostname.replace(/^\[(.*)\]$/, '$1');
    return (
      isLoopback(hostname) ||
      (isIP(address) ? certificate?.checkIP(address) : certificate?.checkHost(hostname)) !== undefined
    );
  };
}

export async function startServer(options: ServerOptions): Promise<RunningServer> {
  const { port, host = '127.0.0.1', tls, allowResources, newContext } = options;
  const context = await newContext();
  const workspace = new ServedWorkspace(options.workspaceFile, context);
  warnIfGarbled((await workspace.read()).source, context);
  const adminHash = sha256Of(options.adminToken);
  const authenticate = async (token: string): Promise<Principal | undefined> => {
    if (hasHash(token, adminHash)) return {};
    const node = await workspace.findNodeByToken(token);
    return node === undefined ? undefined : { node };
  };
  const routes = [
    ...nodeRoutes,
    ...scopeRoutes,
    ...configurationRoutes,
    ...reportRoutes,
    ...(allowResources ? providerRoutes : []),
  ];

  try {
    const app = createApp({ routes, workspace, authenticate, isOwnHost: hostCheck(tls), context, newContext });
    const listener = getRequestListener(app.fetch, { overrideGlobalObjects: false });
    const server = tls ? createSecureServer(tls) : createPlainServer();
    server.on('request', (request, response) => void listener(request, response));
    await once(server.listen({ port, host, backlog: LISTEN_BACKLOG }), 'listening');
    const closing = new AbortController();
    const watching = workspace.watch(closing.signal);
    return {
      url: `${tls ? 'https' : 'http'}://${isIPv6(host) ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
      async close() {
        const deadline = setTimeout(() => {
          server.closeAllConnections();
        }, CLOSE_TIMEOUT_MS);
        await once(server.close(), 'close');
        clearTimeout(deadline);
        closing.abort();
        await watching;
      },
    };
  } catch (error) {
    throw failure('failed', `The server cannot start on ${host}, port ${port}: ${messageOf(error)}.`);
  }
}
