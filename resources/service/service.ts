import { z } from 'zod';
import type { ItemEffect } from '#shared/run/change';
import { toMap } from '#shared/value/plain';
import { exportRules, type AdjustedRevert, type ProposedRevert, type RevertInstance } from '../kit/built-in';
import { defineResource } from '../kit/define-resource';
import { effectProperty, key, option, readOnly } from '../kit/property';
import type { Desired } from '../kit/provider';
import { NOUNS } from './enablement';
import { systemd } from './systemd';

const TYPE = 'DscConsole/Service';

const properties = () => ({
  name: key(
    z.string().regex(/^\w[\w:.@\\-]*$/, "must be the name of a unit, such as 'nginx' or 'fstrim.timer'"),
  ).describe("The unit. Without an ending such as '.timer', it is a service."),
  enabled: z.boolean().optional().describe('Whether it starts at boot.'),
  state: z.enum(['running', 'stopped']).optional().describe('Whether it is running now. Not under a system root.'),
  restart: z
    .boolean()
    .optional()
    .describe('Restarts it if it is running. Give it `stateChanged()` of what it depends on.'),
  also: option(z.boolean().default(true)).describe(
    'Whether the units that its `Also=` lists are enabled or disabled with it.',
  ),
  aliasOf: readOnly(z.string()).describe('The real unit, if `name` is an alias.'),
  startup: readOnly(z.string()).describe("systemd's own word for how it starts, such as 'static' or 'masked'."),
  ...effectProperty(),
});
export type ServiceState = Desired<typeof properties>;

/** Each unit that the run changed is set back on its own, so that `Also=` cannot reach one that it did not. */
function revert({ properties, before, items }: ProposedRevert): AdjustedRevert {
  const instancesFor = (noun: string, type: string, propertiesOf: (item: ItemEffect) => object): RevertInstance[] =>
    items.filter((item) => item.noun === noun).map((item) => ({ type, properties: toMap(propertiesOf(item)) }));
  const links = instancesFor(NOUNS.link, 'DscConsole/Link', ({ name, before: target }) => ({ path: name, target }));
  const units = instancesFor(NOUNS.unit, TYPE, (item) => ({
    name: item.name,
    enabled: item.before === 'enabled',
    also: false,
  }));
  const stopped = instancesFor(NOUNS.running, TYPE, ({ name }) => ({ name, state: 'running' }));

  const own = new Map(properties).set('also', false);
  // An alias or an indirect unit is only as enabled as the units that it stands for.
  if (units.length > 0 && (before.has('aliasOf') || before.get('startup') === 'indirect')) own.delete('enabled');
  return { earlier: [...links, ...units], properties: own, later: stopped };
}

export const service = defineResource({
  type: TYPE,
  description: 'Keeps a systemd unit enabled or disabled, running or stopped, and restarts it after a change.',
  tags: ['service', 'systemd', 'linux'],
  remarks: [
    "To restart a service when its configuration has changed, write `restart: \"[stateChanged(resourceId('DscConsole/File', 'Site config'))]\"`. That also makes the service wait for the file. Give the document `directives: { assumeUnchanged: true }`, so that `config get` and `config test` take the call as false and not as an error. A service that the same set starts is not restarted as well.",
    'An alias is enabled exactly when its unit is. A unit that has only `Also=` is enabled when those units are, and a template when any instance is. Static, generated and masked units cannot be enabled, and a unit that is enabled only until the next boot counts as disabled.',
    'A plan names the units that `Also=` enables or disables too, the aliases and hand-made links that go, and the running units that systemd stops along with it. Unlike `systemctl disable`, disabling keeps a linked unit file and the aliases that you made yourself.',
    'If the unit file has changed, systemd is told to read it again before a start or a restart.',
    '`_exist: false` stops and disables the unit. Its file stays, since that belongs to a package or to a File.',
    'Under a system root, `enabled` works, `state` is refused, and there is nothing to restart. An export of the machine holds the services, timers, sockets and paths that are enabled, and leaves out whether they are running.',
  ],
  examples: [{ title: 'No print server', properties: { name: 'cups', _exist: false } }],
  properties,
  same: { restart: ({ restart, state }, actual) => !restart || state === 'stopped' || actual.state !== 'running' },
  exporting: exportRules<ServiceState>({
    stage: 'services',
    createAnnotator:
      () =>
      ({ enabled }) => ({ chosen: enabled }),
  }),
  revert,
  providers: [systemd],
});
