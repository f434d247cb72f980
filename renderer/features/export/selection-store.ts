import type { ExportableType } from '#shared/export/types';
import type { ExportChoices } from '#shared/ipc/export';
import type { Diagnostic } from '#shared/problem/diagnostic';
import { asFailure } from '#shared/problem/failure';
import { create } from 'zustand';
import { api } from '../../stores/ipc';

interface ExportSelection {
  readonly available?: ExportChoices;
  /** Why the exportable types could not be loaded. */
  readonly problems?: readonly Diagnostic[];
  /** Only the types that the user has ticked or cleared, so that a type discovered later gets its default. */
  readonly picks: ReadonlyMap<string, boolean>;
  readonly paths: readonly string[];
}

/** The types and paths selected for the next export. */
export const useExportSelection = create<ExportSelection>(() => ({ picks: new Map(), paths: [] }));

export async function loadExportableTypes(): Promise<void> {
  try {
    useExportSelection.setState({ available: await api.exportChoices(), problems: undefined });
  } catch (error) {
    useExportSelection.setState({ problems: asFailure(error).diagnostics });
  }
}

/** Why the type cannot be picked just now. */
export const blockingReason = (
  { when, unavailable }: ExportableType,
  { paths }: Pick<ExportSelection, 'paths'>,
): string | undefined => unavailable ?? (when === 'underPath' && paths.length === 0 ? 'Add a path first.' : undefined);

export const isPicked = (type: ExportableType, selection: ExportSelection): boolean =>
  blockingReason(type, selection) === undefined &&
  (selection.picks.get(type.type) ?? (type.when === 'always' || type.when === 'underPath'));

export const pickedTypes = (selection: ExportSelection): string[] =>
  selection.available?.types.flatMap((type) => (isPicked(type, selection) ? type.type : [])) ?? [];

export function pick(types: readonly string[], picked: boolean): void {
  useExportSelection.setState(({ picks }) => ({
    picks: new Map([...picks, ...types.map((type) => [type, picked] as const)]),
  }));
}

export function addPath(path: string): void {
  useExportSelection.setState(({ paths }) => ({ paths: [...new Set([...paths, path])] }));
}

export function removePath(path: string): void {
  useExportSelection.setState(({ paths }) => ({ paths: paths.filter((other) => other !== path) }));
}
