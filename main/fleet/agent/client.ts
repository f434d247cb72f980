import { request as requestPlain, type IncomingMessage } from 'node:http';
import { request as requestSecure } from 'node:https';
import { text } from 'node:stream/consumers';
import { errorDiagnostic, failure, Failure, messageOf } from '#shared/problem/failure';
import { formatJson, tryParseJson } from '#shared/value/json';
import { valueAt, type Value } from '#shared/value/value';
import { isLoopback } from './protocol';

const IDLE_TIMEOUT_MS = 60_000;

export interface Connection {
  readonly server: URL;
  readonly token: string;
  /** The authority that signed the server's certificate, if the system does not trust it already. */
  readonly ca?: Buffer;
}

/** The server rejected the request. Any other failure means that it is unreachable or has an internal error. */
export class ServerRefusal extends Failure {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super('failed', [errorDiagnostic('refused', `The server refused (${status}): ${message}`)]);
  }
}

export function serverUrl(given: string): URL {
  const url = URL.canParse(given) ? new URL(given) : undefined;
  if (url?.protocol === 'https:' || (url?.protocol === 'http:' && isLoopback(url.hostname))) return url;
  throw failure('invalid', `'${given}' is not an https address.`, {
    hint: 'Plain http would show the token and let anyone change this machine, so it is for loopback only.',
  });
}

function sendRequest(
  { server, token, ca }: Connection,
  path: string,
  body: Value | undefined,
  signal: AbortSignal,
): Promise<IncomingMessage> {
  const url = new URL(server.pathname.replace(/\/$/, '') + path, server);
  const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
  const options = {
    method: body === undefined ? 'GET' : 'POST',
    headers,
    ca,
    signal,
    timeout: IDLE_TIMEOUT_MS,
    agent: false,
  };
  return new Promise((resolve, reject) => {
    const request = (url.protocol === 'https:' ? requestSecure : requestPlain)(url, options, resolve);
    request.on('error', reject).on('timeout', () => request.destroy(new Error('it did not answer in time')));
    request.end(body === undefined ? undefined : formatJson(body));
  });
}

/** A GET, or with a body a POST. It follows no redirect, so the token goes nowhere else. */
export async function callServer(
  connection: Connection,
  path: string,
  signal: AbortSignal,
  body?: Value,
): Promise<Value> {
  const unavailable = (cause: string): Failure =>
    failure('failed', `The server ${connection.server.origin} is not available: ${cause.replace(/\.$/, '')}.`);
  let status: number;
  let reply: Value | undefined;
  try {
    const response = await sendRequest(connection, path, body, signal);
    [status, reply] = [response.statusCode ?? 0, tryParseJson(await text(response))];
  } catch (error) {
    throw signal.aborted ? error : unavailable(messageOf(error));
  }
  if (status < 300 && reply !== undefined) return reply;
  const message = valueAt(reply, ['error', 'message']);
  // A response that is not in our error format comes from a proxy, so it is not a refusal by the server.
  if (typeof message !== 'string') throw unavailable(`it answered ${status}, and not as DSC Console does`);
  if (status < 500) throw new ServerRefusal(status, message);
  throw failure('failed', `The server ${connection.server.origin} reports an error: ${message.replace(/\.$/, '')}.`);
}
