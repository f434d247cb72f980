import { builtinModules } from 'node:module';
import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

const TESTS = ['**/*.test.{ts,tsx}'];

const ENGINE_NEEDS = ['shared', 'platform', 'resources'];

/** Each layer, with the layers that it may import. */
const LAYERS = {
  shared: [],
  platform: ['shared'],
  resources: ['shared', 'platform'],
  'main/engine': ENGINE_NEEDS,
  'main/apply': [...ENGINE_NEEDS, 'main/engine'],
  'main/workspace': [...ENGINE_NEEDS, 'main/engine', 'main/apply'],
  'main/fleet': [...ENGINE_NEEDS, 'main/engine', 'main/apply', 'main/workspace'],
  'main/server': [...ENGINE_NEEDS, 'main/engine', 'main/apply', 'main/workspace', 'main/fleet'],
  'main/cli': [...ENGINE_NEEDS, 'main/engine', 'main/apply', 'main/workspace', 'main/fleet', 'main/server'],
  'main/app': [...ENGINE_NEEDS, 'main/engine', 'main/apply', 'main/workspace', 'main/fleet', 'main/server'],
  preload: ['shared'],
  renderer: ['shared'],
};
const WITH_ELECTRON = ['main/app', 'preload'];
const WITHOUT_NODE = ['shared', 'preload', 'renderer'];

/** Matches an import of `target` by its alias or by a relative path, as it would be written in `layer`. */
function importOf(target, layer) {
  const relative = layer.startsWith('main/') ? target.replace('main/', '(main/)?') : target;
  return `^(#${target}|(\\.\\./)+${relative})/`;
}

function boundary([layer, allowed]) {
  const others = [...Object.keys(LAYERS), 'scripts', 'testing', 'e2e'].filter(
    (other) => other !== layer && !allowed.includes(other),
  );
  // The renderer has feature folders named like other layers, such as renderer/resources.
  const isAmbiguous = (other) => layer === 'renderer' && other === 'resources';
  const patterns = others.map((other) => ({
    regex: isAmbiguous(other) ? `^#${other}/` : importOf(other, layer),
    message: `Imports point one way: ${layer} may not import ${other}.`,
  }));
  if (!WITH_ELECTRON.includes(layer)) {
    patterns.push({
      regex: '^electron(/[a-z]+)?$',
      message: `Only ${WITH_ELECTRON.join(' and ')} may import Electron.`,
    });
  }
  const hasNode = !WITHOUT_NODE.includes(layer);
  if (!hasNode) {
    patterns.push({ regex: `^(node:|(${builtinModules.join('|')})$)`, message: `${layer} runs without Node.` });
  }
  return {
    files: [`${layer}/**`],
    ignores: TESTS,
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      // The rule above does not see import().
      'no-restricted-syntax': [
        'error',
        ...patterns.map(({ regex, message }) => ({
          selector: `ImportExpression[source.value=/${regex.replaceAll('/', '\\x2F')}/]`,
          message,
        })),
      ],
      'no-restricted-globals': ['error', ...(hasNode ? [] : ['process', 'Buffer', 'require', 'setImmediate'])],
    },
  };
}

const typeChecked = (files, project) => ({
  files,
  ignores: TESTS,
  extends: [ts.configs.strictTypeChecked],
  languageOptions: { parserOptions: { project, tsconfigRootDir: import.meta.dirname } },
  rules: {
    '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
    '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
  },
});

export default defineConfig(
  globalIgnores(['out', 'dist', 'test-results', 'playwright-report']),
  { linterOptions: { reportUnusedDisableDirectives: 'error' } },
  js.configs.recommended,
  { files: ['**/*.{js,mjs,cjs}'], languageOptions: { globals: globals.node } },
  { files: ['bin/*.js'], languageOptions: { sourceType: 'commonjs' } },
  { files: ['**/*.{ts,tsx}'], extends: [ts.configs.recommended] },
  typeChecked(['{shared,platform,resources,main,scripts}/**/*.ts'], './tsconfig.json'),
  typeChecked(['{renderer,preload}/**/*.{ts,tsx}'], './renderer/tsconfig.json'),
  { files: ['renderer/**/*.{ts,tsx}'], extends: [reactHooks.configs.flat.recommended] },
  {
    files: ['**/*.{ts,tsx}'],
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  // Playwright and Vitest read a fixture's needs from its parameter, which may be an empty pattern.
  { files: ['e2e/**'], rules: { 'no-empty-pattern': ['error', { allowObjectPatternsAsParameters: true }] } },
  Object.entries(LAYERS).map(boundary),
);
