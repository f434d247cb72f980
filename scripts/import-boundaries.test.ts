import { ESLint } from 'eslint';
import ts from 'typescript-eslint';
import { expect, test } from 'vitest';
import { ROOT } from './support/project';

const eslint = new ESLint({ cwd: ROOT, overrideConfig: ts.configs.disableTypeChecked });

test.each([
  ['shared/a/b.ts', 'node:fs', false],
  ['shared/a/b.ts', 'path', false],
  ['shared/a/b.ts', '#resources/kit/x', false],
  ['resources/a/b.ts', '#main/engine/x', false],
  ['main/engine/a/b.ts', '../../workspace/x', false],
  ['main/engine/a/b.ts', '#resources/kit/x', true],
  ['main/engine/a/b.ts', '#testing/test', false],
  ['main/cli/b.ts', '../engine/x', true],
  ['main/cli/b.ts', '../app/x', false],
  ['main/cli/b.ts', 'electron', false],
  ['main/app/b.ts', 'electron', true],
  ['preload/b.ts', 'electron', true],
  ['preload/b.ts', 'node:fs', false],
  ['renderer/a/b.ts', '../../main/engine/x', false],
  ['renderer/a/b.ts', '#shared/ipc', true],
  ['renderer/a/b.ts', 'electron/renderer', false],
])('whether %s may import %s is %s', async (filePath, source, isAllowed) => {
  const [{ messages }] = await eslint.lintText(`import '${source}';\nawait import('${source}');\n`, { filePath });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(
    isAllowed ? [] : ['no-restricted-imports', 'no-restricted-syntax'],
  );
});
