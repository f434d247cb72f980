import { spawnSync } from 'node:child_process';
import { expect } from 'vitest';
import { describeBuiltIn } from '#testing/built-in';
import { setting } from './setting';

/** The lines of systemd's dump of a unit that start with one of these labels. */
function loadedFrom(path: string): string[] {
  const env = { ...process.env, SYSTEMD_LOG_LEVEL: 'debug' };
  const { stdout } = spawnSync('systemd-analyze', ['verify', '--man=no', path], { env, encoding: 'utf8' });
  return stdout.match(/(?<=^\t+)(?:Command Line|Environment|User): .*/gm) ?? [];
}

const UNIT = `[Service]
Environment=OLD=1
Environment=
Environment=A=1 \\
B=2
Environment="C=3 4"
ExecStart=/bin/echo a \\
# Not yet: \\
  --b
user=nobody
User=root # the default
`;

describeBuiltIn(setting, (test) => {
  test('systemd loads a unit as its Settings describe it', async ({ folder, resource }) => {
    const service = { path: await folder.write('app.service', UNIT), section: 'Service' };
    const passes = async (key, value) => (await resource.test({ ...service, key, value })).inDesiredState;
    expect(loadedFrom(service.path)).toEqual(
      expect.arrayContaining(['Command Line: /bin/echo a --b', 'Environment: B=2', 'Environment: C=3 4']),
    );
    expect(await passes('ExecStart', '/bin/echo a --b')).toBe(true);
    expect(await passes('Environment', ['A=1 B=2', 'C=3 4'])).toBe(true);
    expect(await passes('Environment', 'OLD=1')).toBe(false);

    await resource.converge({ ...service, key: 'User', value: 'root' });
    await resource.converge({ ...service, key: 'ExecStart', value: '/bin/echo\n--port=80\n--live\n' });
    await resource.converge({ ...service, key: 'Environment', value: ['C=3 4', 'D=5'] });
    expect(loadedFrom(service.path).sort()).toEqual([
      'Command Line: /bin/echo --port=80 --live',
      'Environment: C=3 4',
      'Environment: D=5',
      'User: root',
    ]);
  });
});
