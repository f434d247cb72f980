import type { ExportableType } from '#shared/export/types';
import type { ExportChoices } from '#shared/ipc/export';
import type { Diagnostic } from '#shared/problem/diagnostic';
import { asFailure } from '#shared/problem/failure';
import { create } from 'zustand';
import { api } from '../../stores/ipc';

interface Choice {
  readonly offer?: ExportChoices;
  /** Why there is no offer. */
  readonly problems?: readonly Diagnostic[];
  /** Only what the user has ticked or cleared, so that a type which turns up later starts as usual. */
  readonly picks: ReadonlyMap<string, boolean>;
  readonly paths: readonly string[];
}

/** What the next export is to hold. */
export const useChoice = create<Choice>(() => ({ picks: new Map(), paths: [] }));

export async function loadOffer(): Promise<void> {
  try {
    useChoice.setState({ offer: await api.exportChoices(), problems: undefined });
  } catch (error) {
    useChoice.setState({ problems: asFailure(error).diagnostics });
  }
}

/** Why the type cannot be picked just now. */
export const obstacleTo = (
  { when, unavailable }: ExportableType,
  { paths }: Pick<Choice, 'paths'>,
): string | undefined => unavailable ?? (when === 'underPath' && paths.length === 0 ? 'Add a path first.' : undefined);

export const isPicked = (type: ExportableType, choice: Choice): boolean =>
  obstacleTo(type, choice) === undefined &&
  (choice.picks.get(type.type) ?? (type.when === 'always' || type.when === 'underPath'));

export const pickedTypes = (choice: Choice): string[] =>
  choice.offer?.types.flatMap((type) => (isPicked(type, choice) ? type.type : [])) ?? [];

export function pick(types: readonly string[], picked: boolean): void {
  useChoice.setState(({ picks }) => ({ picks: new Map([...picks, ...types.map((type) => [type, picked] as const)]) }));
}

export function addPath(path: string): void {
  useChoice.setState(({ paths }) => ({ paths: [...new Set([...paths, path])] }));
}

export function removePath(path: string): void {
  useChoice.setState(({ paths }) => ({ paths: paths.filter((other) => other !== path) }));
}
