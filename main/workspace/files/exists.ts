import { stat } from 'node:fs/promises';
import { isMissing } from '#shared/problem/file-error';

/** True on errors other than a missing path, so that the read that follows reports the real cause. */
export const exists = (path: string): Promise<boolean> =>
  stat(path).then(
    () => true,
    (error: unknown) => !isMissing(error),
  );
