import type { Command } from '#shared/manifest/command';
import type { ResourceEntry } from '#shared/manifest/entry';
import type { Context } from '../context';

/** A command that takes no input and is slow to answer: an adapter's `list`, or one that prints a schema. */
export interface Question {
  /** Whose manifest has the command. */
  readonly owner: ResourceEntry;
  readonly command: Command;
  /** The type that it is asked about. */
  readonly target?: ResourceEntry;
}

export interface Answer {
  readonly text: string;
  readonly wasKept: boolean;
}

/** The answer of an earlier run, if nothing that it rests on has changed. Otherwise it asks, and keeps the answer. */
export async function cachedOutput(question: Question, ask: () => Promise<string>, context: Context): Promise<Answer> {
  const { cacheFolder, bypassCache } = context;
  // Most runs have no such question, and are spared the loading of the store.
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
