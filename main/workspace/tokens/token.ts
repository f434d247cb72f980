import { randomBytes, timingSafeEqual } from 'node:crypto';
import { sha256Of } from '#platform/digest';

export const TOKEN_VARIABLE = 'DSC_CONSOLE_TOKEN';

export const randomSecret = (): string => randomBytes(32).toString('base64url');

/** A token is 256 random bits, so a slow hash would add nothing. */
export const hasHash = (token: string, sha256: string): boolean =>
  sha256.length === 64 && timingSafeEqual(Buffer.from(sha256Of(token)), Buffer.from(sha256));
