import { readFile } from 'node:fs/promises';
import { expect, test } from 'vitest';
import { FUNCTION_REFERENCE, functionReference } from './support/function-reference';

test("docs/functions.md is current: if not, run 'npm run docs:functions'", async () => {
  expect(await readFile(FUNCTION_REFERENCE, 'utf8')).toBe(await functionReference());
});
