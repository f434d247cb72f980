import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { fileFailure } from '#platform/file-failure';
import type { Session } from '../session';

/** For a key or a certificate that an option names. */
export const readBytes = (path: string, { host }: Session): Promise<Buffer> =>
  readFile(resolve(host.cwd, path)).catch((error: unknown) => {
    throw fileFailure('read', path, error);
  });
