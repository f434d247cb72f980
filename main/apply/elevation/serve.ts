import { once } from 'node:events';
import { connect } from 'node:net';
import { delimiter } from 'node:path';
import { variableOf, withVariables } from '#platform/environment';
import { failure, messageOf } from '#shared/problem/failure';
import { isShown, type Log } from '#shared/run/log';
import { redactFailure } from '#shared/run/redact';
import { createCatalog } from '../../engine/catalog/create-catalog';
import type { Context, Environment } from '../../engine/context';
import { hostsOf } from '../../engine/powershell/run-hosts';
import { openResource } from '../../engine/resource/open';
import { HelperChannel, type HelperCall, type HelperReply } from './channel';

/** Puts the helper's own PATH before the user's, so that system programs take precedence. */
function mergeEnvironments(own: Environment, users: Environment): Environment {
  const PATH = [own, users].flatMap((env) => variableOf(env, 'PATH') ?? []).join(delimiter);
  return withVariables(withVariables(own, users), { PATH, ELECTRON_RUN_AS_NODE: undefined });
}

async function serveCall(call: HelperCall, own: Context, reply: (reply: HelperReply) => void): Promise<void> {
  const { id, method, entry, adapters, argument, context: given } = call;
  const log: Log = (level, text) => {
    if (isShown(level, given.traceLevel)) reply({ kind: 'message', id, level, text: own.secrets.redact(text) });
  };
  try {
    const context = { ...own, ...given, env: mergeEnvironments(own.env, given.env), log };
    const catalog = createCatalog({ resources: adapters, extensions: [], broken: [] });
    // The cast is safe: the sender type-checked the argument against this method.
    reply({ kind: 'result', id, result: await openResource(entry, catalog)[method](argument as never, context) });
  } catch (error) {
    const { kind, diagnostics, processExitCode } = redactFailure(error, own.secrets);
    reply({ kind: 'failure', id, failure: kind, diagnostics, exitCode: processExitCode });
  }
}

/**
 * The elevated helper: calls resources for the run that listens at the address. A user cannot signal it, so it stops
 * its work when the run closes the connection, which a run that is killed does too.
 */
export async function serveElevated(address: string, context: Context): Promise<void> {
  const socket = connect(address);
  await once(socket, 'connect').catch((error: unknown) => {
    throw failure('failed', `No run is waiting for an elevated helper: ${messageOf(error)}.`);
  });
  const stop = new AbortController();
  const own = { ...context, signal: AbortSignal.any([context.signal, stop.signal]) };
  const channel = new HelperChannel<HelperReply, HelperCall>(socket, context.secrets);
  const working: Promise<void>[] = [];
  context.signal.addEventListener('abort', () => socket.end(), { once: true });

  channel.send({ kind: 'ready', pid: process.pid });
  await hostsOf(own).keepAliveDuring(() =>
    channel.listen((call) => working.push(serveCall(call, own, (reply) => channel.send(reply)))),
  );
  stop.abort();
  await Promise.all(working);
}
