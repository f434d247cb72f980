import type { NodeReport } from './report';
import type { Cell, ReportEntry } from './summary';

/** An event of a push, for whoever follows it. `Report` is left out where the states are fetched on demand. */
export type PushEvent<Report = NodeReport> =
  /** The nodes in the order in which they run. */
  | { readonly kind: 'planned'; readonly document: string; readonly nodes: readonly string[] }
  | { readonly kind: 'nodeStarted'; readonly node: string }
  | {
      readonly kind: 'nodeFinished';
      readonly entry: ReportEntry;
      readonly cells: readonly Cell[];
      readonly report: Report;
      /** Identifies what the node was sent and what it planned, so that an apply can check that both still hold. */
      readonly planHash?: string;
    };

export const ANSIBLE_INSTALLS = {
  'Debian, Ubuntu': 'sudo apt install ansible-core',
  'Fedora, RHEL': 'sudo dnf install ansible-core',
  macOS: 'brew install ansible',
  'Any, with Python': 'pipx install ansible-core',
} as const;
