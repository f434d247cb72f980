import { z } from 'zod';
import { exportRules } from '../kit/built-in';
import { defineResource } from '../kit/define-resource';
import { key, readOnly } from '../kit/property';
import type { Desired } from '../kit/provider';
import { systemd } from './systemd';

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
  startup: readOnly(z.string()).describe("systemd's own word for how it starts, such as 'static' or 'masked'."),
});
export type ServiceState = Desired<typeof properties>;

export const service = defineResource({
  type: 'DscConsole/Service',
  description: 'Keeps a systemd unit enabled or disabled, running or stopped, and restarts it after a change.',
  tags: ['service', 'systemd', 'linux'],
  remarks: [
    "To restart a service when its configuration has changed, write `restart: \"[stateChanged(resourceId('DscConsole/File', 'Site config'))]\"`. That also makes the service wait for the file. Give the document `directives: { assumeUnchanged: true }`, so that `config get` and `config test` take the call as false and not as an error. A service that the same set starts is not restarted as well.",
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
  providers: [systemd],
});
