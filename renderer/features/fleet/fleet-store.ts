import type { Compliance, FleetFolder } from '#shared/ipc/fleet';
import type { Diagnostic } from '#shared/problem/diagnostic';
import { asFailure } from '#shared/problem/failure';
import { create } from 'zustand';
import { api } from '../../stores/ipc';

interface Fleet {
  /** Unknown until it has been looked for. */
  readonly hasAnsible?: boolean;
  /** What the open folder has. */
  readonly folder?: FleetFolder;
  /** The document whose nodes are shown. */
  readonly path?: string;
  readonly compliance?: Compliance;
  /** Why the reports cannot be shown. */
  readonly problems?: readonly Diagnostic[];
}

export const useFleet = create<Fleet>(() => ({}));

export async function lookForAnsible(): Promise<void> {
  useFleet.setState({ hasAnsible: await api.hasAnsible() });
}

export async function lookAtFolder(path: string | undefined): Promise<void> {
  useFleet.setState({ folder: path === undefined ? undefined : await api.lookAtFleetFolder({ path }) });
}

/** What is shown stays until the new reading is there. One that a push has overtaken is dropped. */
export async function loadCompliance(): Promise<void> {
  const { path, compliance: before } = useFleet.getState();
  if (path === undefined) return;
  const reading = await api.readCompliance({ path }).then(
    (compliance) => ({ compliance, problems: undefined }),
    (error: unknown) => ({ problems: asFailure(error).diagnostics }),
  );
  const now = useFleet.getState();
  if (now.path === path && now.compliance === before) useFleet.setState(reading);
}

export function showDocument(path: string | undefined): void {
  if (path === useFleet.getState().path) return;
  useFleet.setState({ path, compliance: undefined, problems: undefined });
  void loadCompliance();
}
