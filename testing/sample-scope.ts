import type { Names, Scope } from '#shared/expression/scope';
import { toMap, toValue } from '#shared/value/plain';
import { markSecret } from '#shared/value/value';

export function namesOf(values: object): Names {
  const map = toMap(values);
  return { declared: new Set(map.keys()), read: (name) => Promise.resolve(map.get(name)) };
}

const MOTD = 'DscConsole/File:motd';

/** All that the examples of the built-in functions say is given. */
export const sampleScope: Scope = {
  parameters: namesOf({ port: 8443 }),
  variables: namesOf({ site: { root: '/srv/www' } }),
  loop: { name: 'sites', index: 2 },
  now: () => new Date('2027-02-03T16:05:09.250Z'),
  stdout: '{"document": "resources: []"}',
  machine: {
    isWindows: false,
    systemRoot: '/',
    environmentVariable: (name) => (name === 'DSC_CONFIG_ROOT' ? '/srv/config' : undefined),
    describe: () => Promise.resolve(toMap({ os: { family: 'Linux' }, security: 'restricted' })),
    which: (name) => Promise.resolve(name === 'git' ? '/usr/bin/git' : undefined),
    secret: (...request) => Promise.resolve(markSecret(request.map(String).join())),
  },
  results: {
    reference: (id) => (id === MOTD ? toValue({ path: '/etc/motd' }) : undefined),
    stateChanged: (id) => (id === MOTD ? true : undefined),
    restartRequired: (kind, name) => kind === 'service' && name === 'nginx',
  },
};
