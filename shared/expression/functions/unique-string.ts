import { defineFunction, param } from './definition';
import { utf8Bytes } from './text';

const MULTIPLIER = 0xc6a4a7935bd1e995n;
const BASE32 = 'abcdefghijklmnopqrstuvwxyz234567';

const multiply = (value: bigint): bigint => BigInt.asUintN(64, value * MULTIPLIER);
const fold = (value: bigint): bigint => value ^ (value >> 47n);

/** MurmurHash64A with seed 0. */
function hash(bytes: Uint8Array): bigint {
  let state = multiply(BigInt(bytes.length));
  for (let start = 0; start < bytes.length; start += 8) {
    const block = bytes.subarray(start, start + 8);
    const word = block.reduceRight((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
    state = multiply(state ^ (block.length === 8 ? multiply(fold(multiply(word))) : word));
  }
  return fold(multiply(fold(state)));
}

/** The eight bytes, least significant first, and one zero bit to fill the thirteenth character. */
function toBase32(value: bigint): string {
  const bytes = new DataView(new ArrayBuffer(8));
  bytes.setBigUint64(0, value, true);
  const bits = bytes.getBigUint64(0) << 1n;
  return Array.from({ length: 13 }, (_, at) => BASE32.charAt(Number((bits >> BigInt(60 - 5 * at)) & 31n))).join('');
}

export const uniqueStringFunctions = [
  defineFunction({
    name: 'uniqueString',
    categories: ['string'],
    summary: 'Hashes strings to 13 letters and digits that are always the same for the same input.',
    notes: 'It is meant for names. It is not a cryptographic hash, nor the one that ARM templates use.',
    parameters: [param('first', 'string')],
    rest: param('more', 'string'),
    returns: 'string',
    examples: { "[uniqueString('web')]": 'lr6staet7xvje' },
    evaluate: (parts) => toBase32(hash(utf8Bytes(parts.join('-')))),
  }),
];
