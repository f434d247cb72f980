import type { OutlineNode } from '#shared/language/analysis/outline';
import { createContext } from 'react';
import type { RunLinks } from '../../stores/runs/run-links';

export interface LiveState {
  readonly links?: RunLinks;
  readonly selectedId?: string;
  readonly selectedEdgeId?: string;
  /** The ids of the nodes and edges of a cycle that was just refused. */
  readonly inCycle?: ReadonlySet<string>;
  /** While there is a search: the nodes that match it, and the groups around those. */
  readonly found?: ReadonlySet<string>;
  readonly toggleGroup?: (group: OutlineNode) => void;
}

/** Frequently changing state. A context updates the visible nodes without React Flow reprocessing every node. */
export const GraphContext = createContext<LiveState>({});
