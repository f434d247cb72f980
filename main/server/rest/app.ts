import { Hono, type HonoRequest } from 'hono';
import pLimit from 'p-limit';
import { LIMITS } from '#shared/limits';
import { asFailure, type Failure } from '#shared/problem/failure';
import { decodeText } from '#shared/text/encoding';
import { formatJson } from '#shared/value/json';
import { toValue } from '#shared/value/plain';
import type { Context } from '../../engine/context';
import { warnIfGarbled } from '../../engine/input/read-text-file';
import { InputFailure } from '../../engine/resource/check';
import { openApiDocument } from './openapi';
import { HttpError, type Principal, type Route } from './route';
import type { ServedWorkspace } from './served-workspace';

export interface AppOptions {
  readonly routes: readonly Route[];
  readonly workspace: ServedWorkspace;
  readonly authenticate: (token: string) => Promise<Principal | undefined>;
  readonly isOwnHost: (hostname: string) => boolean;
  /** The server's context, for errors that occur before a request has its own. */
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

/** When a whole fleet calls at once, a queue lets early requests finish early, instead of all finishing late. */
const MAX_CONCURRENT_NODE_REQUESTS = 32;

function statusOf(failure: Failure): number {
  if (failure instanceof HttpError) return failure.status;
  if (failure instanceof InputFailure || failure.kind === 'argument') return 400;
  if (failure.kind === 'not-found') return 404;
  const [cause] = failure.diagnostics;
  // A diagnostic with a location is an error in a workspace file and not in the request, so its status is 500.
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

function errorResponse(error: unknown, context: Context): Response {
  const failure = asFailure(error);
  const [status, message] = [statusOf(failure), context.secrets.redact(failure.message)];
  if (status === 500) context.log('error', message);
  return respond(status, { error: { code: failure.diagnostics[0]?.code ?? failure.kind, message } });
}

/** Guards against cross-origin requests and DNS rebinding, by which a web page can reach a loopback port. */
function rejectForeignRequest(request: HonoRequest, isOwnHost: AppOptions['isOwnHost']): void {
  const own = new URL(request.url);
  const [host, origin] = [request.header('host'), request.header('origin')];
  const named = URL.canParse(`${own.protocol}//${host}`) ? new URL(`${own.protocol}//${host}`) : undefined;
  if (!named || !isOwnHost(named.hostname))
    throw new HttpError(403, 'foreign-host', 'The Host header does not name this server.');
  if (origin !== undefined && origin !== named.origin)
    throw new HttpError(403, 'foreign-origin', 'Requests from other origins are refused.');
}

/** A body may come in chunks with no stated length, so it is counted as it arrives. */
async function readBody(request: HonoRequest, context: Context): Promise<string> {
  const allow = (bytes: number): void => {
    if (bytes <= LIMITS.requestBytes) return;
    throw new HttpError(413, 'limit', `The body is larger than the limit of ${LIMITS.requestBytes / 2 ** 20} MiB.`);
  };
  allow(Number(request.header('content-length') ?? 0));
  const chunks: Uint8Array[] = [];
  let bytes = 0;
  for await (const chunk of (request.raw.body ?? []) as AsyncIterable<Uint8Array>) {
    allow((bytes += chunk.length));
    chunks.push(chunk);
  }
  return warnIfGarbled({ file: `<body of ${request.path}>`, ...decodeText(Buffer.concat(chunks)) }, context).text;
}

export function createApp(options: AppOptions): Hono<{ Variables: { principal: Principal } }> {
  const { routes, workspace, authenticate, isOwnHost, newContext } = options;
  const app = new Hono<{ Variables: { principal: Principal } }>();
  const limitConcurrency = pLimit(MAX_CONCURRENT_NODE_REQUESTS);
  app.onError((error) => errorResponse(error, options.context));
  app.notFound(({ req }) =>
    errorResponse(
      new HttpError(404, 'no-route', `There is no route ${req.method} ${req.path}. See /openapi.json.`),
      options.context,
    ),
  );
  app.use(({ req }, next) => {
    rejectForeignRequest(req, isOwnHost);
    return next();
  });
  app.get('/openapi.json', () => respond(200, openApiDocument(routes)));

  // Authenticate before any body is read, and for unknown paths too.
  app.use(async (honoContext, next) => {
    const token = /^Bearer +(.+)$/i.exec(honoContext.req.header('authorization') ?? '')?.[1];
    const principal = token === undefined ? undefined : await authenticate(token);
    if (!principal) throw new HttpError(401, 'unauthorized', 'A valid bearer token is required.');
    honoContext.set('principal', principal);
    await next();
  });

  for (const route of routes) {
    app.on(route.method, route.path.replace(/\{(\w+)\}/g, ':$1'), async ({ req, var: { principal } }) => {
      if (principal.node !== undefined && !route.forNodes)
        throw new HttpError(403, 'forbidden', "This route needs the admin's token.");
      const context = await newContext();
      try {
        const request = {
          params: req.param(),
          query: req.queries(),
          body: route.body ? await readBody(req, context) : '',
        };
        const run = () => route.run(request, { principal, workspace, context });
        return respond(route.status, await (principal.node === undefined ? run() : limitConcurrency(run)));
      } catch (error) {
        return errorResponse(error, context);
      }
    });
  }
  return app;
}
