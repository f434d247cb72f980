import type { DocumentEdit, DocumentAction, RefusedEdit, EditResult } from '#shared/language/edit/action';
import { identitiesIn } from '#shared/language/edit/action';
import { asFailure } from '#shared/problem/failure';
import { applyEdits, editsBetween } from '#shared/text/edit/text-edits';
import { formatPath, isMap, valueAt, type Value, type ValueMap } from '#shared/value/value';
import { toast } from '../../ui/components/Toasts';
import { applyChange } from '../../ui/schema-form/change';
import { prepareSource } from '../analysis/analysis-context';
import { analyseNow, analyses } from '../analysis/analysis-store';
import { callWorker } from '../analysis/worker-client';
import { activeDocument, documentById, useDocuments } from '../documents/document-store';
import { editDocument, undoOrRedo } from '../documents/edit-document';
import { storePerDocument } from '../documents/per-document';
import { selections } from '../documents/selection-store';

// The worker computes text edits one at a time. The form does not wait for it: it shows optimistic data until the
// analysis has caught up with the text.

/** Predicts the data after an action that the user may keep typing after. Returns undefined for other actions. */
function optimisticValue(data: ValueMap, action: DocumentAction): ValueMap | undefined {
  const { at } = action;
  if (action.kind === 'set') return applyChange(data, { path: [...at, ...action.path], value: action.value });
  if (action.kind === 'rename') return applyChange(data, { path: [...at, 'name'], value: action.name });
  if (action.kind !== 'renameEntry') return undefined;
  const path = [...at, action.section];
  const entries = valueAt(data, path);
  if (!isMap(entries) || entries.has(action.name)) return undefined;
  const value = new Map(Array.from(entries, ([name, entry]) => [name === action.entry ? action.name : name, entry]));
  return applyChange(data, { path, value });
}

interface EditJob {
  readonly id: string;
  readonly seen: Value;
  /** While the job is queued, a later keystroke in the same field replaces this action. */
  action: DocumentAction;
  readonly typed: boolean;
}

/**
 * Consecutive edits of one field. Each is applied to the text from before the first, so a field that is cleared and
 * filled again keeps its position, quotes and comment.
 */
interface TypingSession {
  readonly field: string;
  readonly before: string;
  readonly after: string;
  /** Whether the next keystroke merges into the last undo step. */
  readonly isTyping: boolean;
}

const optimisticData = storePerDocument<ValueMap | undefined>();

let queue: Promise<unknown> = Promise.resolve();
let pendingCount = 0;
let lastWaiting: EditJob | undefined;
let session: TypingSession | undefined;

export const dataOf = (id: string): ValueMap | undefined => optimisticData.get(id) ?? analyses.get(id)?.data;

export function useData(id: string): ValueMap | undefined {
  const [optimistic, analysis] = [optimisticData.use(id), analyses.use(id)];
  return optimistic ?? analysis?.data;
}

function dropOptimisticData(): void {
  const document = activeDocument();
  if (!document || pendingCount > 0 || !optimisticData.get(document.id)) return;
  if (analyses.get(document.id)?.source.text === document.text) optimisticData.set(document.id, undefined);
}
analyses.subscribe(dropOptimisticData);
useDocuments.subscribe(dropOptimisticData);

function enqueue<Result>(work: () => Promise<Result> | Result): Promise<Result> {
  pendingCount++;
  lastWaiting = undefined;
  const result = queue.then(work).finally(() => {
    pendingCount--;
    dropOptimisticData();
  });
  queue = result.catch(() => undefined);
  return result;
}

/** Runs work once the queue is empty, for commands such as Save that must include the last keystrokes. */
export async function afterEdits<Result>(work: () => Result): Promise<Awaited<Result>> {
  while (pendingCount > 0) await queue;
  return await work();
}

/** Identifies the edited field. Removing a list item has none, as the next item takes over its path. */
function fieldOf({ id, action }: EditJob): string | undefined {
  if (action.kind !== 'set' || (action.value === undefined && typeof action.path.at(-1) === 'number')) return undefined;
  return `${id} ${formatPath([...action.at, ...action.path])}`;
}

async function refreshViews(id: string, select?: DocumentEdit['select']): Promise<void> {
  const document = documentById(id);
  if (document) await analyseNow(document);
  if (pendingCount === 1) optimisticData.set(id, undefined);
  if (select) selections.set(id, { nodeId: formatPath(select) });
}

async function executeJob(job: EditJob): Promise<EditResult> {
  if (lastWaiting === job) lastWaiting = undefined;
  const { id, action, seen, typed } = job;
  const [document, field] = [documentById(id), fieldOf(job)];
  if (!document) return { edits: [] };
  const continued = session?.field === field && session?.after === document.text ? session : undefined;
  const before = continued?.before ?? document.text;
  const result = await callWorker('computeEdits', {
    source: { ...prepareSource(document), text: before },
    action,
    seen,
  });
  if ('refusal' in result) return result;
  if (documentById(id)?.text !== document.text) return executeJob(job);

  const after = applyEdits(before, result.edits);
  const edits = continued ? editsBetween(document.text, after) : result.edits;
  const mergeUndo = typed && continued?.isTyping;
  if (edits.length > 0) await editDocument(id, edits, { mergeUndo });
  session = field ? { field, before, after, isTyping: typed && (edits.length > 0 || !!mergeUndo) } : undefined;
  if (action.kind !== 'set') await refreshViews(id, result.select);
  return result;
}

/** Queues an action as one undo step. Resolves to the refusal, if there is one, for the caller to show. */
export function tryEdit(id: string, action: DocumentAction, { typed = false } = {}): Promise<RefusedEdit | undefined> {
  const data = dataOf(id);
  if (!data) return Promise.resolve({ refusal: 'The text cannot be read as a document. Problems says why.' });
  const job: EditJob = { id, action, typed, seen: identitiesIn(data, action) };
  const optimistic = optimisticValue(data, action);
  if (optimistic) optimisticData.set(id, optimistic);
  if (typed && lastWaiting?.typed && fieldOf(lastWaiting) === fieldOf(job)) {
    lastWaiting.action = action;
    return Promise.resolve(undefined);
  }
  const result = enqueue(() => executeJob(job));
  lastWaiting = job;
  return result.then(
    (given) => ('refusal' in given ? given : undefined),
    (error: unknown) => ({ refusal: asFailure(error).message }),
  );
}

/** Like `tryEdit`, but shows a refusal as a toast. Resolves to whether the edit was made. */
export async function editOrWarn(id: string, action: DocumentAction, options?: { typed?: boolean }): Promise<boolean> {
  const refused = await tryEdit(id, action, options);
  if (refused) toast({ tone: 'warning', title: 'The document was not changed', detail: refused.refusal });
  return !refused;
}

/** Makes the next keystroke start a new undo step. */
export function endTyping(): void {
  void enqueue(() => {
    session &&= { ...session, isTyping: false };
  });
}

export function queueUndoOrRedo(id: string, direction: 'undo' | 'redo'): Promise<void> {
  return enqueue(async () => {
    await undoOrRedo(id, direction);
    await refreshViews(id);
  });
}
