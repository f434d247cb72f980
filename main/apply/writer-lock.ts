import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { variableOf, withVariables } from '#platform/environment';
import { fileFailure } from '#platform/file-failure';
import { storageFolders } from '#platform/folders';
import { holderOf, readClaim, removeTicket, Ticket, ticketsIn, type Claim } from '#platform/lock-file';
import { isRunning, ownLineage, survivorsOf } from '#platform/process-identity';
import type { Context } from '../engine/context';

// Whoever puts a ticket in the folder and then finds no rival's there has the lock. Two cannot both find that, and as
// no ticket's name comes twice, anyone may remove a dead one at any time.

/** Names the tickets that a process runs under, so that a resource can call the command line. */
const HELD = 'DSC_CONSOLE_WRITER';
const POLL_MS = { first: 10, longest: 400 };

export interface Writer {
  /** Completes "Waiting for process 123, which is …", as in "applying web.dsc.yaml". */
  readonly purpose: string;
  /** Hears what is in the way, whenever that changes. By default it is logged as a warning. */
  readonly onWait?: (reason: string) => void;
}

const heldIn = ({ env }: Context): string[] => variableOf(env, HELD)?.split(',') ?? [];

/** A home folder may be shared by machines, which neither see each other's processes nor need to take turns. */
const folderOf = ({ env }: Context): string =>
  join(storageFolders(env).state, 'writers', encodeURIComponent(hostname()));

/** For a resource that has cleared its environment before calling the command line. */
async function isUnder({ processes }: Claim, context: Context): Promise<boolean> {
  if (processes.length === 0) return false;
  const lineage = await ownLineage();
  const ancestor = processes.find(({ pid }) => lineage.has(pid));
  return ancestor !== undefined && isRunning(ancestor, context);
}

/** Why the ticket is in the way, if it is. A dead one is removed. */
async function objectionOf(folder: string, name: string, context: Context): Promise<string | undefined> {
  // The holder first: only once it is dead is its list of processes complete.
  const isHeld = await isRunning(holderOf(name), context);
  const claim = await readClaim(folder, name);
  if (await isUnder(claim, context)) return undefined;
  const purpose = claim.purpose || 'changing this machine';
  if (isHeld) return `Waiting for process ${claim.holder.pid}, which is ${purpose}.`;
  const left = (await Promise.all(claim.processes.map((mark) => survivorsOf(mark, context)))).flat();
  if (left.length > 0) return `Waiting for process ${left.join(', ')}, left by a run that was killed while ${purpose}.`;
  await removeTicket(folder, name);
  return undefined;
}

async function firstObjection(folder: string, context: Context, own?: Ticket): Promise<string | undefined> {
  const ours = [...heldIn(context), own?.name];
  for (const name of await ticketsIn(folder)) {
    const objection = ours.includes(name) ? undefined : await objectionOf(folder, name, context);
    if (objection !== undefined) return objection;
  }
  return undefined;
}

/** Gives no ticket if none can be written. That must not keep an administrator from mending a full disk. */
async function acquire({ purpose, onWait }: Writer, context: Context): Promise<Ticket | undefined> {
  const folder = folderOf(context);
  const say = onWait ?? ((reason: string) => context.log('warn', reason));
  let [said, delay] = ['', POLL_MS.first];
  for (;;) {
    context.signal.throwIfAborted();
    const objection = await firstObjection(folder, context);
    if (objection === undefined) {
      const ticket = await Ticket.create(folder, context.secrets.redact(purpose)).catch((error: unknown) => {
        context.log('info', `Other runs will not wait for this one. ${fileFailure('save', folder, error).message}`);
        return undefined;
      });
      if (!ticket || (await firstObjection(folder, context, ticket)) === undefined) return ticket;
      await ticket.withdraw();
    } else if (objection !== said) {
      say((said = objection));
    }
    // The chance in it parts waiters that keep meeting.
    await pause(delay * (0.5 + Math.random()), undefined, { signal: context.signal });
    delay = Math.min(delay * 2, POLL_MS.longest);
  }
}

/** Does the work as this user's only writer. It must use the context that it is given, which tracks its processes. */
export async function asOnlyWriter<Result>(
  writer: Writer,
  context: Context,
  work: (context: Context) => Promise<Result>,
): Promise<Result> {
  const ticket = await acquire(writer, context);
  if (!ticket) return work(context);
  try {
    const env = withVariables(context.env, { [HELD]: [...heldIn(context), ticket.name].join(',') });
    return await work({ ...context, env, onProcess: ticket.noteProcess });
  } finally {
    await ticket.withdraw();
  }
}

/** For a set or a delete of one resource. A what-if writes nothing, and so waits for nobody. */
export const unlessWhatIf = <Result>(
  whatIf: boolean,
  purpose: string,
  context: Context,
  work: (context: Context) => Promise<Result>,
): Promise<Result> => (whatIf ? work(context) : asOnlyWriter({ purpose }, context, work));
