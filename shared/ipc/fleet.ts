import { z } from 'zod';
import type { Grid } from '../fleet/grid';
import type { PushEvent } from '../fleet/push';
import { FLEET_OPERATIONS, type NodeReport } from '../fleet/report';
import { call } from './contract';

const pushInput = z.strictObject({
  operation: z.enum(FLEET_OPERATIONS),
  /** The document, as it is saved. */
  path: z.string(),
  inventory: z.string(),
  limit: z.string().optional(),
  scopes: z.map(z.string(), z.string()).readonly(),
  serial: z.int().positive().optional(),
  forks: z.int().positive().optional(),
  become: z.boolean(),
  nodeRuntime: z.string().optional(),
  /** The plan hashes of a preview, by node. The apply goes to these nodes alone, and each checks that its plan still holds. */
  reviewed: z.map(z.string(), z.string()).optional(),
});
export type PushInput = z.output<typeof pushInput>;

export interface Compliance {
  readonly grid: Grid;
  /** The values that the workspace file gives its nodes, by scope type. */
  readonly scopes: ReadonlyMap<string, readonly string[]>;
  /** Such as a report that is damaged. */
  readonly warnings: readonly string[];
}

export interface FleetFolder {
  /** The paths of the documents that have reports, the one with the newest first. */
  readonly reported: readonly string[];
  /** Files that are named as inventories usually are. */
  readonly inventories: readonly string[];
}

const byPath = { path: z.string() };
const pathOf = ({ path }: { path: string }): string[] => [path];

export const fleetCalls = {
  hasAnsible: call({ input: z.void(), output: z.boolean() }),
  lookAtFleetFolder: call({ input: z.strictObject(byPath), output: z.custom<FleetFolder>(), paths: pathOf }),
  readCompliance: call({ input: z.strictObject(byPath), output: z.custom<Compliance>(), paths: pathOf }),
  readNodeReport: call({
    input: z.strictObject({ ...byPath, id: z.string() }),
    output: z.custom<NodeReport>(),
    paths: pathOf,
  }),
  forgetNode: call({ input: z.strictObject({ ...byPath, node: z.string() }), output: z.void(), paths: pathOf }),
  /** It fails only for what concerns all nodes. An inventory can be a program, so it too must have been opened. */
  pushToFleet: call({
    input: pushInput,
    progress: z.custom<PushEvent<undefined>>(),
    output: z.void(),
    paths: ({ path, inventory, nodeRuntime }) => [path, inventory, nodeRuntime],
    changesMachine: ({ operation }) => operation === 'set',
  }),
};

export const fleetFileCalls = {
  /** Shows the system's dialog, and puts the file within reach. */
  chooseFleetFile: call({ input: z.enum(['inventory', 'nodeRuntime']), output: z.string().optional() }),
};
