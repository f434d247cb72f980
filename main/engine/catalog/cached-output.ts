import type { Command } from '#shared/manifest/command';
import type { ResourceEntry } from '#shared/manifest/entry';
import type { Context } from '../context';

/** A slow command that takes no input: an adapter's `list`, or one that prints a schema. */
export interface Question {
  /** The resource or adapter whose manifest has the command. */
  readonly owner: ResourceEntry;
  readonly command: Command;
  /** The type that the command is run for. */
  readonly target?: ResourceEntry;
}

export interface Answer {
  readonly text: string;
  readonly wasKept: boolean;
}

/**
 * Returns an earlier run's output if nothing that it depends on has changed. Otherwise runs the command and caches it.
 */
export async function cachedOutput(question: Question, ask: () => Promise<string>, context: Context): Promise<Answer> {
  const { cacheFolder, bypassCache } = context;
  // Most runs have no such command, so the store is loaded on demand.
  const slot = cacheFolder && (await (await import('./answer-store')).slotFor(question, cacheFolder, context));
  const kept = slot && !bypassCache ? await slot.read() : undefined;
  if (kept !== undefined) {
    context.log('debug', `Using what ${question.owner.type} answered in an earlier run.`);
    return { text: kept, wasKept: true };
  }
  const text = await ask();
  if (slot) await slot.write(text);
  return { text, wasKept: false };
}
