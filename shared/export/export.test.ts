import { expect, test } from 'vitest';
import { toMap, toPlain } from '../value/plain';
import { markSecret } from '../value/value';
import { desiredProperties } from './desired';
import { buildExportedDocument } from './document';
import { instanceFromState } from './from-state';

const schema = toMap({
  properties: {
    site: { type: 'string', 'x-keyProperty': true },
    port: { type: 'integer', default: 80 },
    startedAt: { type: 'string', readOnly: true },
    tls: { type: 'object', properties: { expires: { readOnly: true }, on: { default: false } } },
  },
});
const site = (state: object, notes?: object) => instanceFromState(toMap(state), { type: 'Demo/Site', schema }, notes);
const resourcesOf = (...instances) => toPlain(buildExportedDocument(instances).document).resources;

const STATE = { site: 'a', port: 80, startedAt: 'now', tls: { expires: 1, on: true }, note: '[main]', _metadata: {} };

test('a state becomes properties that restore it, defaults included', () => {
  expect(toPlain(desiredProperties(toMap(STATE), schema))).toEqual({
    site: 'a',
    port: 80,
    tls: { on: true },
    note: '[[main]',
  });
});

test('an export leaves the defaults out too, and names an instance by its keys', () => {
  expect(resourcesOf(site({ ...STATE, _exist: true }))).toEqual([
    { name: 'Site a', type: 'Demo/Site', properties: { site: 'a', tls: { on: true }, note: '[[main]' } },
  ]);
});

test('names are unique, and neither they nor the order depend on how the machine listed them', () => {
  const instances = [
    site({ site: 'b' }),
    site({ site: 'a', port: 2 }),
    site({ site: 'a', port: 1 }),
    site({ site: 'a (2)' }),
  ];
  expect(resourcesOf(...instances).map(({ name }) => name)).toEqual([
    'Site a',
    'Site a (2)',
    'Site a (2) (2)',
    'Site b',
  ]);
  expect(resourcesOf(...instances.toReversed())).toEqual(resourcesOf(...instances));
});

test('an instance depends only on what is in the document', () => {
  const needs = ["it's", 'gone', 'z'].map((label) => ({ type: 'Demo/Site', label }));
  const [, dependent] = resourcesOf(site({ site: 'z' }, { needs }), site({ site: "it's" }));
  expect(dependent.dependsOn).toEqual(["[resourceId('Demo/Site', 'Site it''s')]"]);
});

test('a secret of any kind becomes a secure parameter, and no part of a name', () => {
  const { document, secureValues } = buildExportedDocument([
    site({ name: markSecret('hunter2'), pin: markSecret(1234n) }),
  ]);
  expect(toPlain(document)).toMatchObject({
    parameters: { siteName: { type: 'secureString' }, sitePin: { type: 'secureObject' } },
    resources: [
      { name: 'Site', properties: { name: "[parameters('siteName')]", pin: "[parameters('sitePin').value]" } },
    ],
  });
  expect(toPlain(secureValues)).toEqual({ siteName: 'hunter2', sitePin: { value: 1234 } });
});
