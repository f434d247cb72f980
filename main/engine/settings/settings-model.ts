import { z } from 'zod';
import { LOG_LEVELS } from '#shared/run/log';
import { looseModel } from '#shared/value/model';

const anyCase = <const Word extends string>(words: readonly Word[]) => z.string().toLowerCase().pipe(z.enum(words));

export const resourcePathModel = looseModel({
  allowEnvOverride: z.boolean().describe('Whether DSC_RESOURCE_PATH and DSC_RESTRICTED_PATH count.'),
  appendEnvPath: z.boolean().describe('Whether the folders of PATH are searched for manifests.'),
  directories: z.array(z.string()).describe('Folders to search first.'),
});
export type ResourcePathSetting = z.output<typeof resourcePathModel>;

export const tracingModel = looseModel({
  level: anyCase(LOG_LEVELS),
  format: anyCase(['default', 'plaintext', 'json']),
  allowOverride: z.boolean().describe('Whether DSC_TRACE_LEVEL counts.'),
});
export type TracingSetting = z.output<typeof tracingModel>;
