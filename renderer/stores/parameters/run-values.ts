import type { RunInput } from '#shared/ipc/runs';
import type { Declarations } from '#shared/scopes/declarations';
import { EMPTY_MAP, equals } from '#shared/value/value';
import { create } from 'zustand';
import { analyses } from '../analysis/analysis-store';
import { ask } from '../analysis/ask';
import { fileOf, type OpenDocument } from '../documents/document-store';
import { missingNames, plainValues, resolveChoice, typedValues } from './choice';
import { choiceOf, reloadScopes, scopeSets, useDocumentValues, type DocumentValues } from './parameter-store';

export type RunValues = Pick<RunInput, 'node' | 'parametersFile' | 'parameters'>;

export interface Question {
  readonly documentId: string;
  readonly names: readonly string[];
  readonly answer: (goOn: boolean) => void;
}

export const useMissingValues = create<{ readonly question?: Question }>(() => ({}));

function askFor(documentId: string, names: readonly string[]): Promise<boolean> {
  useMissingValues.getState().question?.answer(false);
  return new Promise((resolve) => {
    const answer = (goOn: boolean): void => {
      useMissingValues.setState({ question: undefined });
      resolve(goOn);
    };
    useMissingValues.setState({ question: { documentId, names, answer } });
  });
}

/** The analysis may be a few keystrokes behind. */
async function currentDeclarations(document: OpenDocument): Promise<Declarations> {
  const { id, text } = document;
  const analysis = analyses.get(id);
  if (analysis?.source.text === text) return analysis.parameters ?? new Map();
  return text.includes('parameters') ? ask('declarationsIn', { file: fileOf(document), text }) : new Map();
}

/**
 * The plain values go along as they are shown, so that a file that changes after a preview cannot change what is then
 * applied. The node and the file still go too: their secure values and their faults are known to the engine alone.
 */
function runValuesOf({ declared, choice, resolution }: Omit<DocumentValues, 'scopes'>): RunValues {
  const parameters = new Map([...plainValues(resolution, declared), ...typedValues(choice, declared)]);
  return { node: choice.node, parametersFile: choice.file, parameters };
}

/** What a run of the document is to be given. It asks for what is missing, and gives nothing if that is cancelled. */
export async function valuesForRun(document: OpenDocument): Promise<RunValues | undefined> {
  const { id } = document;
  const declared = await currentDeclarations(document);
  if ((choiceOf(id).node ?? choiceOf(id).file) !== undefined) await reloadScopes(id);
  const resolve = () => resolveChoice(choiceOf(id), declared, scopeSets.get(id));
  const missing = missingNames(resolve(), declared);
  if (missing.length > 0 && !(await askFor(id, missing))) return undefined;
  return runValuesOf({ declared, choice: choiceOf(id), resolution: resolve() });
}

/** A watch reads the files anew at each check, so that it does not keep applying a flag that was rolled back. */
export async function valuesForWatch(document: OpenDocument): Promise<RunValues | undefined> {
  const values = await valuesForRun(document);
  return values && { ...values, parameters: typedValues(choiceOf(document.id), await currentDeclarations(document)) };
}

/** Whether the document's values are no longer those that the run was given. */
export function useOtherValues(documentId: string, order: RunValues | undefined): boolean {
  const { parameters = EMPTY_MAP } = runValuesOf(useDocumentValues(documentId));
  return order !== undefined && !equals(parameters, order.parameters ?? EMPTY_MAP);
}
