import { createContext } from 'react';
import type { RunLinks } from '../runs/run-links';

interface LiveState {
  readonly links?: RunLinks;
  readonly selectedId?: string;
}

/** What changes often. It reaches the nodes in view without React Flow having to take in every node again. */
export const GraphContext = createContext<LiveState>({});
