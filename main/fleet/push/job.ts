import { z } from 'zod';
import { FLEET_OPERATIONS } from '#shared/fleet/report';
import { failure } from '#shared/problem/failure';
import { newerFormatFailure } from '#shared/problem/newer-format';
import { formatJson } from '#shared/value/json';
import { anyObject, byName, looseModel, numeric } from '#shared/value/model';
import { toValue } from '#shared/value/plain';
import { valueAt } from '#shared/value/value';
import { decrypt, encrypt, newKey } from './cipher';

export const JOB_VERSION = 1;

export const insidePath = z
  .string()
  .refine((path) => path.split(/[\\/]/).every((name) => !['', '.', '..'].includes(name)));

const jobModel = looseModel({
  version: numeric(z.literal(JOB_VERSION)),
  operation: z.enum(FLEET_OPERATIONS),
  keepGoing: z.boolean(),
  timeoutSeconds: numeric(z.number()),
  /** From the workspace, like the paths of the files. */
  path: insidePath,
  text: z.string(),
  parameters: anyObject,
  /** What the controller found for `secret()`, by `secretKey`. */
  secrets: byName(z.string()),
  /** With this, a preview ends with the hash of the node's plan. */
  planKey: z.string().optional(),
  /** An apply changes nothing unless the node's plan still has this hash. */
  planHash: z.string().optional(),
});
/** All that one node needs for a run, but for files. */
export type Job = z.output<typeof jobModel>;

export const filesModel = z.array(looseModel({ path: insidePath, mode: numeric(z.int()), base64: z.string() }));
export type JobFiles = z.output<typeof filesModel>;

export const secretKey = (...call: readonly (string | undefined)[]): string => formatJson(toValue(call));

/** What stands between the key, the job and its files on a node's stdin. */
export const SEPARATOR = '.';

export interface JobWithFiles {
  readonly job: Job;
  readonly files: JobFiles;
}

/** A node's stdin. It holds its own key, so it is as secret as the job. */
export function formatJob({ job, files }: JobWithFiles): string {
  const key = newKey();
  return [key, encrypt(job, key), encrypt(files, key)].join(SEPARATOR);
}

export function readJob(input: string): JobWithFiles {
  const [key = '', ...parts] = input.trim().split(SEPARATOR);
  const [head, rest] = parts.map((part) => decrypt(part, key));
  const refusal = newerFormatFailure('The job on stdin', valueAt(head, ['version']), JOB_VERSION);
  const [job, files] = [jobModel.safeParse(head).data, filesModel.safeParse(rest).data];
  if (job && files) return { job, files };
  throw refusal ?? failure('input', 'The job on stdin is damaged.');
}
