import { z } from 'zod';
import { errorDiagnostic, Failure, messageOf } from '#shared/problem/failure';
import { readModel } from '#shared/text/read-model';
import { parseJson } from '#shared/value/json';
import { strictModel } from '#shared/value/model';
import { isMap } from '#shared/value/value';
import type { Context } from '../../engine/context';
import type { ServedWorkspace } from './served-workspace';

/** Who made a request: a node, or the admin if `node` is absent. */
export interface Principal {
  readonly node?: string;
}

/** What every route is given. */
export interface RouteContext {
  readonly principal: Principal;
  readonly workspace: ServedWorkspace;
  /** For this request alone. */
  readonly context: Context;
}

export interface RawRequest {
  readonly params: Readonly<Record<string, string>>;
  readonly query: Readonly<Record<string, readonly string[]>>;
  readonly body: string;
}

interface Description<Path extends string, Query extends z.ZodRawShape, Body> {
  readonly method: 'get' | 'post' | 'put' | 'delete';
  /** With its parameters in braces, as OpenAPI writes them. */
  readonly path: Path;
  readonly summary: string;
  /** Whether a node's token is accepted. The route must then call `requireAccessToNode`. */
  readonly forNodes?: true;
  readonly query?: Query;
  readonly body?: z.ZodType<Body>;
  /** Absent for a route that responds with 204. */
  readonly response?: z.ZodType;
}

/** Declared once, for the router and for the OpenAPI document. */
export interface Route extends Description<string, z.ZodRawShape, unknown> {
  readonly status: 200 | 201 | 204;
  readonly run: (request: RawRequest, routeContext: RouteContext) => Promise<unknown>;
}

type NamesIn<Path> = Path extends `${string}{${infer Name}}${infer Rest}` ? Name | NamesIn<Rest> : never;

interface Definition<Path extends string, Query extends z.ZodRawShape, Body> extends Description<Path, Query, Body> {
  readonly creates?: true;
  readonly handle: (
    request: RouteContext & { params: Record<NamesIn<Path>, string>; query: z.output<z.ZodObject<Query>>; body: Body },
  ) => Promise<unknown>;
}

/** A failure with an explicit HTTP status. */
export class HttpError extends Failure {
  constructor(
    readonly status: 400 | 401 | 403 | 404 | 413,
    code: string,
    message: string,
  ) {
    super('invalid', [errorDiagnostic(code, message)]);
  }
}

export function requireAccessToNode({ node }: Principal, subject: string): void {
  if (node !== undefined && node !== subject)
    throw new HttpError(403, 'forbidden', `This token is for the node '${node}' alone.`);
}

function read<Model>(model: z.ZodType<Model>, value: unknown, part: string): Model {
  const reading = readModel(model, value);
  if (reading.ok) return reading.model;
  throw new HttpError(
    400,
    'bad-request',
    `The ${part} is not valid. ${new Failure('invalid', reading.diagnostics).message}`,
  );
}

export function readJson<Model>(model: z.ZodType<Model>, text: string, part: string): Model {
  try {
    return read(model, parseJson(text), part);
  } catch (error) {
    throw error instanceof HttpError
      ? error
      : new HttpError(400, 'bad-request', `The ${part} is not JSON. ${messageOf(error)}`);
  }
}

export function defineRoute<const Path extends string, Query extends z.ZodRawShape, Body = undefined>({
  handle,
  creates,
  ...route
}: Definition<Path, Query, Body>): Route {
  const queryModel = z.strictObject(route.query ?? ({} as Query));
  return {
    ...route,
    status: creates ? 201 : route.response ? 200 : 204,
    run({ params, query, body }, routeContext) {
      const given = Object.entries(query).map(([name, values]) => [name, values.length === 1 ? values[0] : values]);
      return handle({
        ...routeContext,
        params: params as Record<NamesIn<Path>, string>,
        query: read(queryModel, Object.fromEntries(given), 'query'),
        body: (route.body && readJson(route.body, body, 'body')) as Body,
      });
    },
  };
}

const withId = (body: unknown): unknown =>
  isMap(body) && !body.has('id')
    ? new Map(Array.from(body, ([key, value]) => [key === 'name' ? 'id' : key, value]))
    : body;

/** The body of a request that creates a named item. Names serve as ids, so `name` is an alias of `id`. */
export const namedBody = <Shape extends z.ZodRawShape>(shape: Shape) =>
  z.preprocess(withId, strictModel({ id: z.string().describe("Its name. The key may also be 'name'."), ...shape }));
