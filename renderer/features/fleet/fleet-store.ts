import type { Compliance, FleetFolder } from '#shared/ipc/fleet';
import type { Diagnostic } from '#shared/problem/diagnostic';
import { asFailure } from '#shared/problem/failure';
import { create } from 'zustand';
import { api } from '../../stores/ipc';

interface Fleet {
  /** Undefined until the check has finished. */
  readonly hasAnsible?: boolean;
  /** The inventories and reported documents of the open folder. */
  readonly folder?: FleetFolder;
  /** The document whose nodes are shown. */
  readonly path?: string;
  readonly compliance?: Compliance;
  /** Why the reports cannot be shown. */
  readonly problems?: readonly Diagnostic[];
}

export const useFleet = create<Fleet>(() => ({}));

export async function detectAnsible(): Promise<void> {
  useFleet.setState({ hasAnsible: await api.hasAnsible() });
}

export async function loadFleetFolder(path: string | undefined): Promise<void> {
  useFleet.setState({ folder: path === undefined ? undefined : await api.lookAtFleetFolder({ path }) });
}

/** Reloads the reports, keeping the old ones on screen meanwhile. Drops the result if a push has updated them. */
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
