import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import { gunzipSync, gzipSync } from 'node:zlib';
import { formatJson, parseJson } from '#shared/value/json';
import { toValue } from '#shared/value/plain';
import { reveal, type Value } from '#shared/value/value';

const CIPHER = 'aes-256-gcm';
const NONCE_BYTES = 12;
const TAG_BYTES = 16;

export const newKey = (): string => randomBytes(32).toString('base64');

/**
 * Encrypts the data, including its secrets. The key and the result are base64, so Ansible cannot take them for
 * templates.
 */
export function encrypt(data: object, key: string): string {
  const nonce = randomBytes(NONCE_BYTES);
  const cipher = createCipheriv(CIPHER, Buffer.from(key, 'base64'), nonce);
  const body = Buffer.concat([cipher.update(gzipSync(formatJson(reveal(toValue(data))))), cipher.final()]);
  return Buffer.concat([nonce, cipher.getAuthTag(), body]).toString('base64');
}

/** Returns `undefined` if the text is damaged, or was encrypted with another key. */
export function decrypt(text: string, key: string): Value | undefined {
  const bytes = Buffer.from(text, 'base64');
  try {
    const decipher = createDecipheriv(CIPHER, Buffer.from(key, 'base64'), bytes.subarray(0, NONCE_BYTES));
    decipher.setAuthTag(bytes.subarray(NONCE_BYTES, NONCE_BYTES + TAG_BYTES));
    const body = Buffer.concat([decipher.update(bytes.subarray(NONCE_BYTES + TAG_BYTES)), decipher.final()]);
    return parseJson(gunzipSync(body).toString());
  } catch {
    return undefined;
  }
}
