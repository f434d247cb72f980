import { expect, test } from 'vitest';
import { conflictsAmong } from '#shared/document/conflicts';
import { keyRules } from '#shared/schema/keys';
import { toMap } from '#shared/value/plain';
import { builtInNamed } from './built-ins';

const v4 = { name: 'box', address: '192.0.2.5' };
const v6 = { name: 'box', address: '2001:db8::5' };
const job = { name: 'j', schedule: '@daily' };
const safe = { name: 'safe.directory', value: '/a', membership: 'minimum' };

test.each([
  ['Host', v4, v6, undefined],
  ['Host', v4, { ...v6, _exist: false }, undefined],
  ['Host', v4, { name: 'box', family: 'IPv6', _exist: false }, undefined],
  ['Host', v4, { ...v4, name: 'BOX', family: 'IPv4' }, undefined],
  ['Host', v4, { name: 'BOX', family: 'IPv4', address: '192.0.2.6' }, 'address'],
  ['Host', v4, { name: 'box', _exist: false }, '_exist'],
  ['Host', v6, { name: 'box', _exist: false }, '_exist'],
  ['Cron', job, { ...job, schedule: '@weekly', file: 'dsc-console' }, 'schedule'],
  ['Cron', job, { ...job, schedule: '@weekly', crontab: 'root' }, undefined],
  ['GitConfig', safe, { ...safe, value: '/b' }, undefined],
  ['GitConfig', safe, { ...safe, value: '/b', _exist: false }, undefined],
  ['GitConfig', safe, { ...safe, _exist: false }, '_exist'],
  ['GitConfig', safe, { name: safe.name, value: '/b' }, 'value'],
  ['GitConfig', { name: safe.name, value: '/b' }, safe, 'value'],
])('two instances of %s, %j and %j, conflict in: %s', (type, first, second, property) => {
  const claims = [first, second].map((properties, owner) => ({ owner, properties: toMap(properties) }));
  const [conflict] = conflictsAmong(claims, keyRules(builtInNamed(`DscConsole/${type}`).schema()));
  expect(conflict?.property).toBe(property);
});
