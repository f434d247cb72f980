import type { Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { deserialize, serialize } from 'node:v8';
import type { ResourceEntry } from '#shared/manifest/entry';
import type { Diagnostic } from '#shared/problem/diagnostic';
import type { FailureKind } from '#shared/problem/failure';
import type { LogLevel } from '#shared/run/log';
import type { KnownSecrets } from '#shared/value/known-secrets';
import { Secret } from '#shared/value/secret';
import { isList, isMap, isSecret, type OpenValue } from '#shared/value/value';
import type { Context } from '../../engine/context';
import type { ResourceOperations } from '../../engine/resource/resource';

/** One operation of one resource, with all that the helper needs. It reads no document and looks up no secret. */
export interface HelperCall {
  readonly id: number;
  readonly method: keyof ResourceOperations;
  readonly entry: ResourceEntry;
  readonly adapters: readonly ResourceEntry[];
  /** The first argument of the method. */
  readonly argument: unknown;
  readonly context: Pick<Context, 'env' | 'cwd' | 'traceLevel' | 'timeoutSeconds'>;
}

export type HelperReply =
  | { readonly kind: 'ready'; readonly pid: number }
  | { readonly kind: 'message'; readonly id: number; readonly level: LogLevel; readonly text: string }
  | { readonly kind: 'result'; readonly id: number; readonly result: unknown }
  | {
      readonly kind: 'failure';
      readonly id: number;
      readonly failure: FailureKind;
      readonly diagnostics: readonly Diagnostic[];
      readonly exitCode?: number;
    };

/** Deep-copies data. `replace` is called on each part first, and may substitute it. */
function rebuild(data: unknown, replace: (part: unknown) => unknown): unknown {
  const replaced = replace(data);
  if (replaced !== undefined) return replaced;
  if (isList(data)) return data.map((item) => rebuild(item, replace));
  if (isMap(data)) return new Map(Array.from(data, ([key, item]) => [key, rebuild(item, replace)]));
  if (typeof data !== 'object' || data === null || data instanceof Uint8Array) return data;
  return Object.fromEntries(Object.entries(data).map(([key, item]) => [key, rebuild(item, replace)]));
}

/** Carries a `Secret`, which cannot be serialized. User data is in `Map`s, so it never looks like this. */
interface SecretEnvelope {
  readonly secretContent: OpenValue;
  readonly shown: string;
}

const isEnvelope = (part: unknown): part is SecretEnvelope =>
  typeof part === 'object' && part !== null && 'secretContent' in part;

const pack = (data: unknown): unknown =>
  rebuild(data, (part) => (isSecret(part) ? { secretContent: pack(part.reveal()), shown: part.shown } : undefined));

const unpack = (data: unknown, secrets: KnownSecrets): unknown =>
  rebuild(data, (part) => {
    if (!isEnvelope(part)) return undefined;
    const secret = new Secret(unpack(part.secretContent, secrets) as OpenValue, part.shown);
    secrets.remember(secret);
    return secret;
  });

/** One end of the connection between a run and its elevated helper. Both ends are the same program. */
export class HelperChannel<Sent, Received> {
  /** @param secrets Each secret that arrives is registered here for redaction. */
  constructor(
    private readonly socket: Socket,
    private readonly secrets: KnownSecrets,
  ) {
    // A socket error is followed by `close`, which both ends already handle.
    socket.on('error', () => undefined);
  }

  send(message: Sent): void {
    if (this.socket.writable) this.socket.write(`${serialize(pack(message)).toString('base64')}\n`);
  }

  /** Resolves when the connection has closed. An unreadable message closes it. */
  listen(onMessage: (message: Received) => void): Promise<void> {
    const lines = createInterface({ input: this.socket }).on('error', () => undefined);
    lines.on('line', (line) => {
      try {
        onMessage(unpack(deserialize(Buffer.from(line, 'base64')), this.secrets) as Received);
      } catch {
        this.socket.destroy();
      }
    });
    return new Promise((resolve) => this.socket.once('close', () => resolve()));
  }
}
