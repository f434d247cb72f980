import type { IForbiddenRuleType } from 'dependency-cruiser';

const ENGINE_NEEDS = ['shared', 'platform', 'resources'];

/** Each layer, with the layers that it may import. */
const LAYERS: Record<string, readonly string[]> = {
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
  'renderer/ui': ['shared'],
  'renderer/stores': ['shared', 'renderer/ui'],
  'renderer/views': ['shared', 'renderer/ui', 'renderer/stores'],
  'renderer/features': ['shared', 'renderer/ui', 'renderer/stores', 'renderer/views'],
  'renderer/app': ['shared', 'renderer/ui', 'renderer/stores', 'renderer/views', 'renderer/features'],
};

/** The top-level folders that the layers divide up. */
export const PRODUCT_FOLDERS = [...new Set(Object.keys(LAYERS).map((layer) => layer.replace(/\/.*/, '')))];

const inside = (...folders: readonly string[]): string => `^(${folders.join('|')})/`;

const PACKAGES = '(^|/)node_modules/';

/** The rules for single imports. Cycles are checked in cycles.ts. */
export const LAYER_RULES: IForbiddenRuleType[] = [
  ...Object.entries(LAYERS).map(([layer, allowed]) => ({
    name: `layer ${layer}`,
    comment: `${layer} may import ${allowed.length > 0 ? `only ${allowed.join(', ')}` : 'no other layer'}.`,
    from: { path: inside(layer) },
    to: { pathNot: [inside(layer, ...allowed), PACKAGES, '^package\\.json$'], dependencyTypesNot: ['core' as const] },
  })),
  {
    name: 'outside-layers',
    comment: 'Every file belongs to a layer. Move it, or add its folder to scripts/imports/layers.ts.',
    from: { path: inside(...PRODUCT_FOLDERS), pathNot: inside(...Object.keys(LAYERS)) },
    to: {},
  },
  {
    name: 'independent-features',
    comment: 'No feature imports another. Move what they share to views/, stores/ or ui/, or compose them in app/.',
    from: { path: '^renderer/features/([^/]+)' },
    to: { path: '^renderer/features/', pathNot: '^renderer/features/$1/' },
  },
  {
    name: 'no-node',
    comment: 'shared, preload and renderer run without Node.',
    from: { path: inside('shared', 'preload', 'renderer') },
    to: { dependencyTypes: ['core'] },
  },
  {
    name: 'no-electron',
    comment: 'Only main/app and preload may import Electron. Others may read its JSON files.',
    from: { path: inside(...PRODUCT_FOLDERS), pathNot: inside('main/app', 'preload') },
    to: { path: `${PACKAGES}electron/|^electron(/|$)`, pathNot: '\\.json$' },
  },
  {
    name: 'unresolved',
    comment: 'An import that cannot be resolved would escape the other rules.',
    from: {},
    to: { couldNotResolve: true },
  },
];
