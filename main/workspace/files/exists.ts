import { stat } from 'node:fs/promises';
import { isMissing } from '#shared/problem/file-error';

/** What cannot be looked at may well be there, and reading it will tell why. */
export const exists = (path: string): Promise<boolean> =>
  stat(path).then(
    () => true,
    (error: unknown) => !isMissing(error),
  );
