import type { Change, DocumentAction, Refusal, Verdict } from '#shared/language/edit/action';
import { identitiesIn } from '#shared/language/edit/identities';
import { asFailure } from '#shared/problem/failure';
import { applyEdits, editsBetween } from '#shared/text/edit/text-edits';
import { formatPath, type Value, type ValueMap } from '#shared/value/value';
import { toast } from '../../ui/components/Toasts';
import { analyseNow, analyses } from '../analysis/analysis-store';
import { ask } from '../analysis/ask';
import { presented } from '../analysis/setting';
import { activeDocument, documentById, useDocuments } from '../documents/document-store';
import { editDocument, stepHistory } from '../documents/edit-document';
import { storePerDocument } from '../documents/per-document';
import { selections } from '../documents/selection-store';
import { foreseen } from './foreseen';

// Edits are worked out in the worker, one after the other. The form does not wait: it shows a draft of the data until
// the analysis has caught up with the text.

interface Job {
  readonly id: string;
  readonly seen: Value;
  /** A later keystroke in the same field replaces it while it waits. */
  action: DocumentAction;
  readonly typed: boolean;
}

/**
 * Changes of one field in a row. Each is made to the text from before the first, so a field that is emptied and filled
 * again keeps its place, its quotes and its comment.
 */
interface Stretch {
  readonly field: string;
  readonly before: string;
  readonly after: string;
  /** The next keystroke joins the last step of undo. */
  readonly isTyping: boolean;
}

const drafts = storePerDocument<ValueMap | undefined>();

let queue: Promise<unknown> = Promise.resolve();
let unfinished = 0;
let lastWaiting: Job | undefined;
let stretch: Stretch | undefined;

export const dataOf = (id: string): ValueMap | undefined => drafts.get(id) ?? analyses.get(id)?.data;

export function useData(id: string): ValueMap | undefined {
  const [draft, analysis] = [drafts.use(id), analyses.use(id)];
  return draft ?? analysis?.data;
}

function dropOldDraft(): void {
  const document = activeDocument();
  if (!document || unfinished > 0 || !drafts.get(document.id)) return;
  if (analyses.get(document.id)?.source.text === document.text) drafts.set(document.id, undefined);
}
analyses.subscribe(dropOldDraft);
useDocuments.subscribe(dropOldDraft);

function inTurn<Result>(work: () => Promise<Result> | Result): Promise<Result> {
  unfinished++;
  lastWaiting = undefined;
  const result = queue.then(work).finally(() => {
    unfinished--;
    dropOldDraft();
  });
  queue = result.catch(() => undefined);
  return result;
}

/** For a command such as Save, which must not miss the last keystrokes. */
export async function afterEdits<Result>(work: () => Result): Promise<Awaited<Result>> {
  while (unfinished > 0) await queue;
  return await work();
}

/** Removing an item gives its path to the next one, so that is never part of a stretch. */
function fieldOf({ id, action }: Job): string | undefined {
  if (action.kind !== 'set' || (action.value === undefined && typeof action.path.at(-1) === 'number')) return undefined;
  return `${id} ${formatPath([...action.at, ...action.path])}`;
}

async function showOutcome(id: string, select?: Change['select']): Promise<void> {
  const document = documentById(id);
  if (document) await analyseNow(document);
  if (unfinished === 1) drafts.set(id, undefined);
  if (select) selections.set(id, { nodeId: formatPath(select) });
}

async function carryOut(job: Job): Promise<Verdict> {
  if (lastWaiting === job) lastWaiting = undefined;
  const { id, action, seen, typed } = job;
  const [document, field] = [documentById(id), fieldOf(job)];
  if (!document) return { edits: [] };
  const going = stretch?.field === field && stretch?.after === document.text ? stretch : undefined;
  const before = going?.before ?? document.text;
  const verdict = await ask('verdictOn', { source: { ...presented(document), text: before }, action, seen });
  if ('refusal' in verdict) return verdict;
  if (documentById(id)?.text !== document.text) return carryOut(job);

  const after = applyEdits(before, verdict.edits);
  const edits = going ? editsBetween(document.text, after) : verdict.edits;
  const joinsLast = typed && going?.isTyping;
  if (edits.length > 0) await editDocument(id, edits, { joinsLast });
  stretch = field ? { field, before, after, isTyping: typed && (edits.length > 0 || !!joinsLast) } : undefined;
  if (action.kind !== 'set') await showOutcome(id, verdict.select);
  return verdict;
}

/** Carries out an action as one step of undo. The caller shows a refusal. */
export function perform(id: string, action: DocumentAction, { typed = false } = {}): Promise<Refusal | undefined> {
  const data = dataOf(id);
  if (!data) return Promise.resolve({ refusal: 'The text cannot be read as a document. Problems says why.' });
  const job: Job = { id, action, typed, seen: identitiesIn(data, action) };
  const draft = foreseen(data, action);
  if (draft) drafts.set(id, draft);
  if (typed && lastWaiting?.typed && fieldOf(lastWaiting) === fieldOf(job)) {
    lastWaiting.action = action;
    return Promise.resolve(undefined);
  }
  const verdict = inTurn(() => carryOut(job));
  lastWaiting = job;
  return verdict.then(
    (given) => ('refusal' in given ? given : undefined),
    (error: unknown) => ({ refusal: asFailure(error).message }),
  );
}

/** Like `perform`, with a refusal shown as a toast. Says whether it was done. */
export async function act(id: string, action: DocumentAction, options?: { typed?: boolean }): Promise<boolean> {
  const refused = await perform(id, action, options);
  if (refused) toast({ tone: 'warning', title: 'The document was not changed', detail: refused.refusal });
  return !refused;
}

/** What is typed from now on is a new step of undo. */
export function endTyping(): void {
  void inTurn(() => {
    stretch &&= { ...stretch, isTyping: false };
  });
}

export function stepThroughHistory(id: string, direction: 'undo' | 'redo'): Promise<void> {
  return inTurn(async () => {
    await stepHistory(id, direction);
    await showOutcome(id);
  });
}
