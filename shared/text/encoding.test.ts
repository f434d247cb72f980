import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SEEDED } from '#testing/values';
import { decodeText, encodeText, ENCODINGS } from './encoding';

const text = 'price: “5 €” à la carte\r\n';

test.each(ENCODINGS)('text in %s is recognised and read back', (encoding) => {
  expect(decodeText(encodeText({ text, encoding }))).toEqual({ text, encoding });
});

test.each([
  ['utf-8-bom', [0xef, 0xbb, 0xbf, 0xe2, 0x82, 0xac]],
  ['utf-16le', [0xff, 0xfe, 0xac, 0x20]],
  ['utf-16be', [0xfe, 0xff, 0x20, 0xac]],
  ['windows-1252', [0x80]],
])('the euro sign has its usual bytes in %s', (encoding, bytes) => {
  expect([...encodeText({ text: '€', encoding })]).toEqual(bytes);
});

test.each(['utf-16le', 'utf-16be'])('%s is recognised without its mark', (encoding) => {
  expect(decodeText(encodeText({ text, encoding }).subarray(2))).toEqual({ text, encoding });
});

test('a file in an unknown 8-bit encoding is saved with the bytes that it had', () => {
  fc.assert(
    fc.property(fc.uint8Array(), (rest) => {
      const bytes = Uint8Array.of(0x23, 0x20, ...rest);
      expect(encodeText(decodeText(bytes))).toEqual(bytes);
    }),
    SEEDED,
  );
});

test('a character that Windows-1252 lacks is refused, not replaced', () => {
  expect(() => encodeText({ text: 'ok 😀', encoding: 'windows-1252' })).toThrow("cannot hold the character '😀'");
});
