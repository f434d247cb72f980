import { expect, test } from 'vitest';
import { serverUrl } from './client';

test('a token is sent over plain http to loopback alone', () => {
  expect(
    ['http://127.0.0.1:8470', 'http://[::1]:8470', 'https://dsc.example'].map((url) => serverUrl(url).port),
  ).toEqual(['8470', '8470', '']);
  for (const url of ['http://dsc.example', 'http://127.0.0.1.example', 'dsc.example:8470'])
    expect(() => serverUrl(url)).toThrow('not an https address');
});
