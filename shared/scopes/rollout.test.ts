import { expect, test } from 'vitest';
import { suppliedFrom } from '../document/parameter-source';
import { impactOf } from '../language/analysis/impact';
import { toMap } from '../value/plain';
import { withEdits, type ValueEdit } from './edit-layer';
import { promotion, rollback, rollbackEverywhere, rolloutOf, type NodeInventory } from './rollout';

const FLAG = { name: 'waf', byDefault: false };
const nodes = new Map([
  ['a', new Map([['Ring', 'early']])],
  ['b', new Map([['Ring', 'late']])],
  ['c', new Map([['Ring', 'late']])],
]);
const inventoryOf = (settings: Record<string, boolean>): NodeInventory => ({
  workspace: { scopes: ['Ring'], nodes },
  layers: Object.entries(settings).map(([id, waf]) => ({ id, parameters: suppliedFrom(toMap({ waf })) })),
});
const onAfter = (inventory: NodeInventory, edits: ValueEdit[], flag = FLAG) =>
  rolloutOf({ ...inventory, layers: withEdits(inventory.layers, edits) }, flag).flatMap(({ node, isOn }) =>
    isOn ? node : [],
  );

test('a promotion leaves out a node that a narrower layer overrides', () => {
  expect(onAfter(inventoryOf({ 'Node/c': false }), promotion(FLAG, 'Default'))).toEqual(['a', 'b']);
});

test('a rollback removes the setting, or overrules a broader one', () => {
  expect(rollback(inventoryOf({ 'Ring/early': true }), FLAG, 'Ring/early')).toEqual([
    { layer: 'Ring/early', path: ['waf'] },
  ]);
  const everywhere = inventoryOf({ Default: true, 'Ring/early': true });
  expect(onAfter(everywhere, rollback(everywhere, FLAG, 'Ring/early'))).toEqual(['b', 'c']);
  expect(onAfter(everywhere, rollback(everywhere, FLAG, 'Default'))).toEqual(['a']);
});

test.for([false, true])('rolling back everywhere leaves no node on, with a default of %s', (byDefault) => {
  const [inventory, flag] = [inventoryOf({ Default: true, 'Node/b': true }), { ...FLAG, byDefault }];
  expect(onAfter(inventory, rollbackEverywhere(inventory, flag), flag)).toEqual([]);
});

test('the impact names the nodes and the instances that would change, and no others', async () => {
  const text = `
parameters: {waf: {type: bool, defaultValue: false}}
resources:
  - {name: rules, type: A/B, condition: "[parameters('waf')]"}
  - {name: bypass, type: A/B, condition: "[not(parameters('waf'))]"}
  - {name: config, type: A/B, properties: {path: x, text: "[string(parameters('waf'))]"}}
  - {name: banner, type: A/B, properties: {text: "[concat(envvar('HOST'), string(parameters('waf')))]"}}
  - {name: other, type: A/B, properties: {text: "[envvar('HOST')]"}}`;
  const inventory = inventoryOf({ 'Ring/early': true });
  expect(await impactOf({ file: 'web.dsc.yaml', text }, inventory, promotion(FLAG, 'Default'))).toMatchObject([
    {
      nodes: ['b', 'c'],
      instances: [
        { name: 'rules', effect: 'turnedOn' },
        { name: 'bypass', effect: 'turnedOff' },
        { name: 'config', effect: 'changed', properties: ['text'] },
        { name: 'banner', effect: 'unknown' },
      ],
    },
  ]);
});
