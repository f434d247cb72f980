import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { cruise, type ICruiseResult } from 'dependency-cruiser';
import { checkCycles, type Import, type Violation } from './cycles';
import { LAYER_RULES, PRODUCT_FOLDERS } from './layers';

async function readModules(root: string): Promise<ICruiseResult['modules']> {
  const folders = [...PRODUCT_FOLDERS, 'scripts'].filter((folder) => existsSync(join(root, folder)));
  const { output } = await cruise(
    folders,
    {
      baseDir: root,
      validate: true,
      ruleSet: { forbidden: LAYER_RULES },
      exclude: { path: '\\.test\\.tsx?$' },
      doNotFollow: { path: '(^|/)node_modules/|^(testing|e2e)/' },
      // Keeps the imports of types, which the compiler would remove.
      tsPreCompilationDeps: true,
      skipAnalysisNotInRules: true,
    },
    { exportsFields: ['exports'], conditionNames: ['import', 'require', 'node', 'default', 'types'] },
  );
  if (typeof output === 'string') throw new Error('dependency-cruiser returned a report instead of its graph.');
  return output.modules;
}

/** Checks the layers and the cycles of the project in `root`. Tests may import anything. */
export async function checkImports(root: string): Promise<Violation[]> {
  const violations: Violation[] = [];
  const imports: Import[] = [];
  for (const { source, dependencies } of await readModules(root)) {
    for (const { resolved, rules = [], followable, dependencyTypes } of dependencies) {
      for (const { name } of rules) {
        const comment = LAYER_RULES.find((rule) => rule.name === name)?.comment ?? '';
        violations.push({ rule: name, message: `${comment}\n  ${source} → ${resolved}` });
      }
      const isTypeOnly = dependencyTypes.some((type) => type === 'type-only' || type === 'type-import');
      if (followable) imports.push({ from: source, to: resolved, isTypeOnly });
    }
  }
  return [...violations, ...checkCycles(imports)];
}
