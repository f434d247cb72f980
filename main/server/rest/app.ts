import { Hono, type HonoRequest } from 'hono';
import pLimit from 'p-limit';
import { LIMITS } from '#shared/limits';
import { asFailure, type Failure } from '#shared/problem/failure';
import { decodeText } from '#shared/text/encoding';
import { formatJson } from '#shared/value/json';
import { toValue } from '#shared/value/plain';
import type { Context } from '../../engine/context';
import { InputFailure } from '../../engine/resource/input-failure';
import { openApiDocument } from './openapi';
import { Refusal, type Caller, type Route } from './route';
import type { ServedWorkspace } from './served-workspace';

export interface AppOptions {
  readonly routes: readonly Route[];
  readonly workspace: ServedWorkspace;
  readonly callerOf: (token: string) => Promise<Caller | undefined>;
  readonly isOwnHost: (hostname: string) => boolean;
  /** The server's own, for what fails before a request has one. */
  readonly context: Context;
  readonly newContext: () => Promise<Context>;
}

const STATUS_BY_CODE: Partial<Record<string, number>> = {
  'invalid-name': 400,
  'outside-workspace': 400,
  'unknown-node': 404,
  'unknown-scope': 404,
  exists: 409,
  'in-use': 409,
};

/** When a whole fleet calls at once, working on all its requests together would only make each the last to end. */
const NODES_AT_ONCE = 32;

function statusOf(failure: Failure): number {
  if (failure instanceof Refusal) return failure.status;
  if (failure instanceof InputFailure || failure.kind === 'argument') return 400;
  if (failure.kind === 'not-found') return 404;
  const [cause] = failure.diagnostics;
  // A cause with a place is a fault in one of the workspace's files, whatever its code, and not in the request.
  return (cause && !cause.place ? STATUS_BY_CODE[cause.code] : undefined) ?? 500;
}

function respond(status: number, data: unknown): Response {
  if (status === 204) return new Response(null, { status });
  const headers = {
    'content-type': 'application/json',
    'cache-control': 'no-store',
    'x-content-type-options': 'nosniff',
  };
  return new Response(formatJson(toValue(data)), {
    status,
    headers: { ...headers, ...(status === 401 && { 'www-authenticate': 'Bearer' }) },
  });
}

function refuse(error: unknown, context: Context): Response {
  const failure = asFailure(error);
  const [status, message] = [statusOf(failure), context.secrets.redact(failure.message)];
  if (status === 500) context.log('error', message);
  return respond(status, { error: { code: failure.diagnostics[0]?.code ?? failure.kind, message } });
}

/** A page in a browser can reach a loopback port, by its own origin or by a name that it points there. */
function refuseForeign(request: HonoRequest, isOwnHost: AppOptions['isOwnHost']): void {
  const own = new URL(request.url);
  const [host, origin] = [request.header('host'), request.header('origin')];
  const named = URL.canParse(`${own.protocol}//${host}`) ? new URL(`${own.protocol}//${host}`) : undefined;
  if (!named || !isOwnHost(named.hostname))
    throw new Refusal(403, 'foreign-host', 'The Host header does not name this server.');
  if (origin !== undefined && origin !== named.origin)
    throw new Refusal(403, 'foreign-origin', 'Requests from other origins are refused.');
}

/** A body may come in chunks with no stated length, so it is counted as it arrives. */
async function bodyOf(request: HonoRequest): Promise<string> {
  const allow = (bytes: number): void => {
    if (bytes <= LIMITS.requestBytes) return;
    throw new Refusal(413, 'limit', `The body is larger than the limit of ${LIMITS.requestBytes / 2 ** 20} MiB.`);
  };
  allow(Number(request.header('content-length') ?? 0));
  const chunks: Uint8Array[] = [];
  let bytes = 0;
  for await (const chunk of (request.raw.body ?? []) as AsyncIterable<Uint8Array>) {
    allow((bytes += chunk.length));
    chunks.push(chunk);
  }
  return decodeText(Buffer.concat(chunks)).text;
}

export function createApp(options: AppOptions): Hono<{ Variables: { caller: Caller } }> {
  const { routes, workspace, callerOf, isOwnHost, newContext } = options;
  const app = new Hono<{ Variables: { caller: Caller } }>();
  const inTurn = pLimit(NODES_AT_ONCE);
  app.onError((error) => refuse(error, options.context));
  app.notFound(({ req }) =>
    refuse(
      new Refusal(404, 'no-route', `There is no route ${req.method} ${req.path}. See /openapi.json.`),
      options.context,
    ),
  );
  app.use(({ req }, next) => {
    refuseForeign(req, isOwnHost);
    return next();
  });
  app.get('/openapi.json', () => respond(200, openApiDocument(routes)));

  // Before any body is read, and for unknown paths too.
  app.use(async (exchange, next) => {
    const token = /^Bearer +(.+)$/i.exec(exchange.req.header('authorization') ?? '')?.[1];
    const caller = token === undefined ? undefined : await callerOf(token);
    if (!caller) throw new Refusal(401, 'unauthorized', 'A valid bearer token is required.');
    exchange.set('caller', caller);
    await next();
  });

  for (const route of routes) {
    app.on(route.method, route.path.replace(/\{(\w+)\}/g, ':$1'), async ({ req, var: { caller } }) => {
      if (caller.node !== undefined && !route.forNodes)
        throw new Refusal(403, 'forbidden', "This route needs the admin's token.");
      const context = await newContext();
      try {
        const request = { params: req.param(), query: req.queries(), body: route.body ? await bodyOf(req) : '' };
        const answer = () => route.answer(request, { caller, workspace, context });
        return respond(route.status, await (caller.node === undefined ? answer() : inTurn(answer)));
      } catch (error) {
        return refuse(error, context);
      }
    });
  }
  return app;
}
