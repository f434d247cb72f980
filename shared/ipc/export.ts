import { z } from 'zod';
import type { ExportableType, ExportEvent } from '../export/types';
import type { RunEvent } from '../run/events';
import { call } from './contract';

/** A row of the export list. The instance itself stays in the engine's process, because it may hold secrets. */
export interface ListedInstance {
  /** Valid until the next `listExport`. */
  readonly id: number;
  readonly name: string;
  /** Its properties on one line. */
  readonly summary: string;
  readonly chosen: boolean;
  readonly hasSecret: boolean;
}

export interface ExportText {
  readonly text: string;
  readonly secureParameters: number;
}

export interface ExportChoices {
  readonly types: readonly ExportableType[];
  /** Such as an adapter that could not list its types. */
  readonly warnings: readonly string[];
}

const selection = z.strictObject({ ids: z.array(z.int()) });

/** None of these changes the machine. */
export const exportCalls = {
  /** Runs the adapters. */
  exportChoices: call({ input: z.void(), output: z.custom<ExportChoices>() }),
  listExport: call({
    input: z.strictObject({ types: z.array(z.string()), paths: z.array(z.string()) }),
    progress: z.custom<ExportEvent<ListedInstance>>(),
    output: z.void(),
  }),
  writeExport: call({ input: selection, output: z.custom<ExportText>() }),
  /** Tests the exported document, with the exported values for its secure parameters. */
  testExport: call({ input: selection, progress: z.custom<RunEvent>(), output: z.void() }),
};
