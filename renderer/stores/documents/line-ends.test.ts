import { expect, test } from 'vitest';
import { withUniformLineEnds } from './line-ends';

test.each([
  ['a\nb\n', 'a\nb\n'],
  ['a\r\nb\r\n', 'a\r\nb\r\n'],
  ['a\r\nb\r\nc\n', 'a\r\nb\r\nc\r\n'],
  ['a\r\nb\nc\n', 'a\nb\nc\n'],
  ['a\rb\r', 'a\nb\n'],
])('the text %j is edited as %j', (text, edited) => {
  expect(withUniformLineEnds(text)).toBe(edited);
});
