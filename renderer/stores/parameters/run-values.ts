import type { RunInput } from '#shared/ipc/runs';
import type { Declarations } from '#shared/scopes/declarations';
import { EMPTY_MAP, equals } from '#shared/value/value';
import { create } from 'zustand';
import { analyses } from '../analysis/analysis-store';
import { callWorker } from '../analysis/worker-client';
import { fileOf, type OpenDocument } from '../documents/document-store';
import { missingNames, plainValues, resolveInputs, typedValues } from './parameter-inputs';
import { inputsOf, reloadScopes, scopeSets, useDocumentValues, type DocumentValues } from './parameter-store';

export type RunValues = Pick<RunInput, 'node' | 'parametersFile' | 'parameters'>;

export interface MissingValuesPrompt {
  readonly documentId: string;
  readonly names: readonly string[];
  readonly answer: (proceed: boolean) => void;
}

export const useMissingValues = create<{ readonly prompt?: MissingValuesPrompt }>(() => ({}));

function askFor(documentId: string, names: readonly string[]): Promise<boolean> {
  useMissingValues.getState().prompt?.answer(false);
  return new Promise((resolve) => {
    const answer = (proceed: boolean): void => {
      useMissingValues.setState({ prompt: undefined });
      resolve(proceed);
    };
    useMissingValues.setState({ prompt: { documentId, names, answer } });
  });
}

/** Parses the text again if the analysis is a few keystrokes behind. */
async function readDeclarations(document: OpenDocument): Promise<Declarations> {
  const { id, text } = document;
  const analysis = analyses.get(id);
  if (analysis?.source.text === text) return analysis.parameters ?? new Map();
  return text.includes('parameters') ? callWorker('declarationsIn', { file: fileOf(document), text }) : new Map();
}

/**
 * Plain values are sent as displayed, so that a file edited after a preview cannot change what is applied. The node and
 * the file are sent too, as only the engine reads their secure values and reports their errors.
 */
function runValuesOf({ declared, inputs, resolution }: Omit<DocumentValues, 'scopes'>): RunValues {
  const parameters = new Map([...plainValues(resolution, declared), ...typedValues(inputs, declared)]);
  return { node: inputs.node, parametersFile: inputs.file, parameters };
}

/** Collects the parameter values for a run, and prompts for missing ones. Returns undefined if the user cancels. */
export async function collectRunValues(document: OpenDocument): Promise<RunValues | undefined> {
  const { id } = document;
  const declared = await readDeclarations(document);
  if ((inputsOf(id).node ?? inputsOf(id).file) !== undefined) await reloadScopes(id);
  const resolve = () => resolveInputs(inputsOf(id), declared, scopeSets.get(id));
  const missing = missingNames(resolve(), declared);
  if (missing.length > 0 && !(await askFor(id, missing))) return undefined;
  return runValuesOf({ declared, inputs: inputsOf(id), resolution: resolve() });
}

/** Sends only the typed values. A watch rereads the files at each check, so it stops applying a rolled-back flag. */
export async function collectWatchValues(document: OpenDocument): Promise<RunValues | undefined> {
  const values = await collectRunValues(document);
  return values && { ...values, parameters: typedValues(inputsOf(document.id), await readDeclarations(document)) };
}

/** Whether the document's values are no longer those that the run was given. */
export function useValuesChanged(documentId: string, request: RunValues | undefined): boolean {
  const { parameters = EMPTY_MAP } = runValuesOf(useDocumentValues(documentId));
  return request !== undefined && !equals(parameters, request.parameters ?? EMPTY_MAP);
}
