import { z } from 'zod';
import { errorDiagnostic, Failure, messageOf } from '#shared/problem/failure';
import { readModel } from '#shared/text/read-model';
import { parseJson } from '#shared/value/json';
import type { Context } from '../../engine/context';
import type { ServedWorkspace } from './served-workspace';

/** Absent `node` is the admin. */
export interface Caller {
  readonly node?: string;
}

/** What every route is given. */
export interface Exchange {
  readonly caller: Caller;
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
  /** Whether a node's token is accepted. The route must then call `requireOwn`. */
  readonly forNodes?: true;
  readonly query?: Query;
  readonly body?: z.ZodType<Body>;
  /** Absent where the answer is 204. */
  readonly response?: z.ZodType;
}

/** Declared once, for the router and for the OpenAPI document. */
export interface Route extends Description<string, z.ZodRawShape, unknown> {
  readonly status: 200 | 201 | 204;
  readonly answer: (request: RawRequest, exchange: Exchange) => Promise<unknown>;
}

type NamesIn<Path> = Path extends `${string}{${infer Name}}${infer Rest}` ? Name | NamesIn<Rest> : never;

interface Definition<Path extends string, Query extends z.ZodRawShape, Body> extends Description<Path, Query, Body> {
  readonly creates?: true;
  readonly handle: (
    request: Exchange & { params: Record<NamesIn<Path>, string>; query: z.output<z.ZodObject<Query>>; body: Body },
  ) => Promise<unknown>;
}

/** A refusal whose HTTP status is known where it happens. */
export class Refusal extends Failure {
  constructor(
    readonly status: 400 | 401 | 403 | 404 | 413,
    code: string,
    message: string,
  ) {
    super('invalid', [errorDiagnostic(code, message)]);
  }
}

export function requireOwn({ node }: Caller, subject: string): void {
  if (node !== undefined && node !== subject)
    throw new Refusal(403, 'forbidden', `This token is for the node '${node}' alone.`);
}

function read<Model>(model: z.ZodType<Model>, value: unknown, part: string): Model {
  const reading = readModel(model, value);
  if (reading.ok) return reading.model;
  throw new Refusal(
    400,
    'bad-request',
    `The ${part} is not valid. ${new Failure('invalid', reading.diagnostics).message}`,
  );
}

export function readJson<Model>(model: z.ZodType<Model>, text: string, part: string): Model {
  try {
    return read(model, parseJson(text), part);
  } catch (error) {
    throw error instanceof Refusal
      ? error
      : new Refusal(400, 'bad-request', `The ${part} is not JSON. ${messageOf(error)}`);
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
    answer({ params, query, body }, exchange) {
      const given = Object.entries(query).map(([name, values]) => [name, values.length === 1 ? values[0] : values]);
      return handle({
        ...exchange,
        params: params as Record<NamesIn<Path>, string>,
        query: read(queryModel, Object.fromEntries(given), 'query'),
        body: (route.body && readJson(route.body, body, 'body')) as Body,
      });
    },
  };
}
