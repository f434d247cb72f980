import { z } from 'zod';
import { numeric, strictModel } from '../value/model';

/** An item of a state's `_restartRequired`. */
export const restartModel = z.union([
  strictModel({ system: z.string().describe('The name of the machine that must restart.') }),
  strictModel({ service: z.string().describe('The name of the service that must restart.') }),
  strictModel({
    process: strictModel({ name: z.string(), id: numeric(z.int()) }).describe('The process that must restart.'),
  }),
]);
export type Restart = z.output<typeof restartModel>;

export type RestartKind = 'system' | 'service' | 'process';

export function restartTarget(restart: Restart): { kind: RestartKind; name: string } {
  if ('system' in restart) return { kind: 'system', name: restart.system };
  if ('service' in restart) return { kind: 'service', name: restart.service };
  return { kind: 'process', name: restart.process.name };
}
