import { mkdir, mkdtemp, realpath, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join, posix } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { checkImports } from './imports/check';

const PACKAGE = {
  'package.json': JSON.stringify({ imports: { '#main/*': './main/*.ts', '#shared/*': './shared/*.ts' } }),
  'node_modules/electron/index.js': '',
};

/** The names of the rules that a project of these files breaks. */
async function rulesBrokenBy(files: Record<string, string>): Promise<string[]> {
  const root = await realpath(await mkdtemp(join(tmpdir(), 'imports-')));
  onTestFinished(() => rm(root, { recursive: true }));
  for (const [path, text] of Object.entries({ ...PACKAGE, ...files })) {
    await mkdir(dirname(join(root, path)), { recursive: true });
    await writeFile(join(root, path), text);
  }
  return (await checkImports(root)).map(({ rule }) => rule);
}

const FORMS = {
  value: (path: string) => `import { a } from '${path}';`,
  type: (path: string) => `import type { A } from '${path}';`,
  dynamic: (path: string) => `await import('${path}');`,
  reexport: (path: string) => `export * from '${path}';`,
};

/** Makes the files for imports that are written as `from > to`. */
function project(imports: readonly string[], form = FORMS.value): Record<string, string> {
  const files: Record<string, string> = {};
  for (const [from, to] of imports.map((each) => each.split(' > '))) {
    files[`${from}.ts`] = `${files[`${from}.ts`] ?? ''}${form(`./${posix.relative(posix.dirname(from), to)}`)}\n`;
    files[`${to}.ts`] ??= '';
  }
  return files;
}

describe('layers', () => {
  test.for([
    ['shared/a > resources/kit/x', 'layer shared'],
    ['resources/a/b > main/engine/x', 'layer resources'],
    ['main/engine/a/b > main/workspace/x', 'layer main/engine'],
    ['main/engine/a/b > testing/test', 'layer main/engine'],
    ['main/cli/b > main/app/x', 'layer main/cli'],
    ['renderer/app/a > main/engine/x', 'layer renderer/app'],
    ['renderer/features/a/b > renderer/app/x', 'layer renderer/features'],
    ['renderer/views/a > renderer/features/x/y', 'layer renderer/views'],
    ['renderer/stores/a > renderer/views/x', 'layer renderer/stores'],
    ['renderer/ui/a > renderer/stores/x', 'layer renderer/ui'],
    ['renderer/features/graph/a > renderer/features/form/x', 'independent-features'],
    ['renderer/features/graph/a > renderer/features/graph-2/x', 'independent-features'],
    ['renderer/features/graph/a > renderer/features/x', 'independent-features'],
    ['renderer/loose > renderer/ui/x', 'outside-layers'],
  ])('%s breaks the rule "%s"', async ([edge, rule]) => {
    expect(await rulesBrokenBy(project([edge]))).toEqual([rule]);
  });

  test.for(Object.entries(FORMS))('a %s import counts, also through an alias', async ([, form]) => {
    const files = { 'shared/a.ts': form('#main/engine/x'), 'main/engine/x.ts': '' };
    expect(await rulesBrokenBy(files)).toEqual(['layer shared']);
  });

  test.for([
    ['shared/a.ts', 'node:fs', ['no-node']],
    ['shared/a.ts', 'path', ['no-node']],
    ['preload/a.ts', 'node:fs', ['no-node']],
    ['renderer/ui/a.tsx', 'node:fs', ['no-node']],
    ['platform/a.ts', 'node:fs', []],
    ['main/cli/a.ts', 'electron', ['no-electron']],
    ['renderer/app/a.ts', 'electron', ['no-electron']],
    ['main/app/a.ts', 'electron', []],
    ['preload/a.ts', 'electron', []],
    ['scripts/a.ts', './missing', ['unresolved']],
  ] as const)('%s importing %s breaks %j', async ([file, source, rules]) => {
    expect(await rulesBrokenBy({ [file]: FORMS.value(source) })).toEqual(rules);
  });

  test('imports may point down, and a test may import anything', async () => {
    const files = project([
      'main/cli/a > main/engine/x',
      'main/engine/x > resources/kit/x',
      'renderer/app/a > renderer/features/graph/a',
      'renderer/features/graph/a > renderer/features/graph/parts/b',
      'renderer/features/graph/a > renderer/views/x',
      'renderer/views/x > renderer/stores/x',
      'renderer/stores/x > renderer/ui/x',
      'renderer/ui/x > shared/x',
      'shared/x.test > main/engine/x',
    ]);
    expect(await rulesBrokenBy(files)).toEqual([]);
  });
});

describe('cycles', () => {
  test.for([
    ['two folders', ['shared/a/1 > shared/b/1', 'shared/b/2 > shared/a/2']],
    ['three folders', ['shared/a/1 > shared/b/1', 'shared/b/2 > shared/c/1', 'shared/c/2 > shared/a/2']],
    ['nested folders', ['main/cli/x/a/1 > main/cli/x/b/1', 'main/cli/x/b/2 > main/cli/x/a/2']],
    ['folders, by way of their subfolders', ['shared/a/p/1 > shared/b/q/1', 'shared/b/r/2 > shared/a/s/2']],
  ] as const)('a cycle of %s fails, even if only types are imported', async ([, imports]) => {
    expect(await rulesBrokenBy(project(imports, FORMS.type))).toEqual(['folder-cycle']);
  });

  test('files may import types from each other, but not values', async () => {
    const imports = ['shared/a > shared/b', 'shared/b > shared/c', 'shared/c > shared/a'];
    expect(await rulesBrokenBy(project(imports, FORMS.type))).toEqual([]);
    expect(await rulesBrokenBy(project(imports))).toEqual(['run-time-cycle']);
    expect(await rulesBrokenBy(project(imports, FORMS.dynamic))).toEqual(['run-time-cycle']);
  });

  test('an import of a type does not hide an import of a value from the same file', async () => {
    const files = { 'shared/a.ts': FORMS.type('./b') + FORMS.value('./b'), 'shared/b.ts': FORMS.value('./a') };
    expect(await rulesBrokenBy(files)).toEqual(['run-time-cycle']);
  });

  test.for([
    ['files', ['renderer/ui/a > renderer/ui/b', 'renderer/ui/b > renderer/ui/a']],
    ['folders', ['renderer/ui/a/1 > renderer/ui/b/1', 'renderer/ui/b/2 > renderer/ui/a/2']],
    ['a folder and a file beside it', ['renderer/ui/a/1 > renderer/ui/x', 'renderer/ui/x > renderer/ui/a/2']],
  ] as const)('in the renderer, even a cycle of types between %s fails', async ([, imports]) => {
    expect(await rulesBrokenBy(project(imports, FORMS.type))).toEqual(['renderer-cycle']);
  });
});
