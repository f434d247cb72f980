import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import { gunzipSync, gzipSync } from 'node:zlib';
import { z } from 'zod';
import { FLEET_OPERATIONS } from '#shared/fleet/report';
import { failure } from '#shared/problem/failure';
import { formatJson, parseJson } from '#shared/value/json';
import { anyObject, byName, looseModel, numeric } from '#shared/value/model';
import { toValue } from '#shared/value/plain';
import { reveal } from '#shared/value/value';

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
});
/** All that one node needs for a run, but for files. */
export type Job = z.output<typeof jobModel>;

export const filesModel = z.array(looseModel({ path: insidePath, mode: numeric(z.int()), base64: z.string() }));
export type JobFiles = z.output<typeof filesModel>;

export const secretKey = (...call: readonly (string | undefined)[]): string => formatJson(toValue(call));

const CIPHER = 'aes-256-gcm';
const NONCE_BYTES = 12;
const TAG_BYTES = 16;

/** What stands between the key, the job and its files on a node's stdin. */
export const SEPARATOR = '.';

export const newJobKey = (): string => randomBytes(32).toString('base64');

/**
 * Ansible can take a job only from a file, so the file is encrypted with a key that is never stored. As base64, nothing
 * in it can be taken for a template either.
 */
export function encrypt(part: object, key: string): string {
  const nonce = randomBytes(NONCE_BYTES);
  const cipher = createCipheriv(CIPHER, Buffer.from(key, 'base64'), nonce);
  const body = Buffer.concat([cipher.update(gzipSync(formatJson(reveal(toValue(part))))), cipher.final()]);
  return Buffer.concat([nonce, cipher.getAuthTag(), body]).toString('base64');
}

export function decrypt<Part>(model: z.ZodType<Part>, text: string, key: string): Part {
  const bytes = Buffer.from(text, 'base64');
  const decipher = createDecipheriv(CIPHER, Buffer.from(key, 'base64'), bytes.subarray(0, NONCE_BYTES));
  decipher.setAuthTag(bytes.subarray(NONCE_BYTES, NONCE_BYTES + TAG_BYTES));
  const body = Buffer.concat([decipher.update(bytes.subarray(NONCE_BYTES + TAG_BYTES)), decipher.final()]);
  return model.parse(parseJson(gunzipSync(body).toString()));
}

export function readJob(input: string): { job: Job; files: JobFiles } {
  const [key = '', job = '', files = ''] = input.trim().split(SEPARATOR);
  try {
    return { job: decrypt(jobModel, job, key), files: decrypt(filesModel, files, key) };
  } catch {
    throw failure('input', 'The job on stdin is damaged, or was made by another version of DSC Console.');
  }
}
