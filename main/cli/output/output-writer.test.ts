import { createWriteStream } from 'node:fs';
import { open } from 'node:fs/promises';
import { expect, onTestFinished } from 'vitest';
import { test } from '#testing/test';
import { OutputWriter } from './output-writer';

async function openWriter(path) {
  const file = await open(path, 'w');
  onTestFinished(() => file.close());
  const stream = createWriteStream('', { fd: file.fd, autoClose: false });
  return new OutputWriter(stream, {});
}

test('messages and results arrive whole and in order', async ({ folder }) => {
  const writer = await openWriter(folder.path('output'));
  const texts = ['première\n', 'x'.repeat(100_000), 'last\n'];
  for (const text of texts.slice(0, -1)) writer.writeMessage(text);
  await writer.write(texts.at(-1));
  expect(await folder.read('output')).toBe(texts.join(''));
});

test('output that does not fit on the disk is a failure', async () => {
  await expect((await openWriter('/dev/full')).write('short')).rejects.toThrow('The output cannot be written');
});
