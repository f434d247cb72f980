import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdir, symlink } from 'node:fs/promises';
import { dirname } from 'node:path';
import { expect } from 'vitest';
import { describeBuiltIn } from '#testing/built-in';
import { cli } from '#testing/cli';
import { apply, instance, treeOf } from '#testing/history';
import { documentText } from '#testing/run';
import { freshSystem, underSystemRoot } from '#testing/system-root';
import { test } from '#testing/test';
import { service } from './service';

describeBuiltIn(
  service,
  (test) => {
    test('a unit is enabled, listed and disabled in an image', async ({ folder, resource }) => {
      await resource.converge({ name: 'web', enabled: true, restart: true });
      await resource.converge({ name: 'worker@one', enabled: true });
      expect(await resource.export()).toMatchObject([{ name: 'web' }, { name: 'worker@one', enabled: true }]);
      await resource.converge({ name: 'web.service', _exist: false });
      expect(await resource.get({ name: 'web' })).toMatchObject({ enabled: false, _exist: true });
      expect(existsSync(folder.path('image/lib/systemd/system/web.service'))).toBe(true);
    });

    test('what cannot be done is refused before anything is', async ({ resource }) => {
      await resource.refuses({ name: 'web', enabled: true, state: 'running' }, 'nothing runs under the system root');
      await resource.refuses({ name: 'missing', enabled: true }, "no unit 'missing.service'");
      await resource.refuses({ name: 'helper', enabled: true }, 'is static');
      await resource.refuses({ name: '--all', enabled: true }, 'name of a unit');
    });
  },
  underSystemRoot,
);

const VENDOR = 'lib/systemd/system';
const OWN = 'etc/systemd/system';
const AT_BOOT = 'WantedBy=multi-user.target';
const unitFile = (...install: string[]) => `[Service]\nExecStart=/bin/true\n[Install]\n${install.join('\n')}\n`;
const UNITS = {
  [`${VENDOR}/print.service`]: unitFile(
    AT_BOOT,
    'Alias=lp.service',
    'Also=%N.socket \\',
    '# A comment.',
    '  gone.service',
  ),
  [`${VENDOR}/print.socket`]: '[Socket]\nListenStream=1\n[Install]\nWantedBy=sockets.target\nAlso=print.service\n',
  [`${VENDOR}/rival.service`]: unitFile(AT_BOOT, 'Alias=lp.service'),
  [`${VENDOR}/bundle.service`]: unitFile('Also=web.service'),
  [`${OWN}/bundle.service.d/more.conf`]: '[Install]\nAlso=worker@a.service\n',
  'run/systemd/generator/made.service': unitFile(AT_BOOT),
  'opt/app.service': unitFile(AT_BOOT),
};
const LINKS = {
  [`${VENDOR}/www.service`]: 'web.service',
  [`${VENDOR}/job@.service`]: 'worker@.service',
  [`${OWN}/app.service`]: '/opt/app.service',
  [`${OWN}/off.service`]: '/dev/null',
};

async function image(folder, enabled: string[] = [], links: Record<string, string> = {}) {
  const root = await freshSystem(folder, 'image', UNITS);
  for (const [path, target] of Object.entries({ ...LINKS, ...links })) {
    await mkdir(dirname(`${root}/${path}`), { recursive: true });
    await symlink(target, `${root}/${path}`);
  }
  const systemctl = (...words: string[]) =>
    spawnSync('systemctl', [`--root=${root}`, ...words], { encoding: 'utf8' }).stdout.trim();
  if (enabled.length > 0) systemctl('enable', ...enabled);
  return {
    root,
    startupOf: (name: string) => systemctl('is-enabled', name),
    set: (properties: object) => apply(folder, [instance('Service', 'Unit', properties)], '-r', root),
    config: (...words: string[]) => cli(folder, ['config', '-r', root, ...words]),
    links: async () => Object.entries(await treeOf(`${root}/${OWN}`)).filter(([, entry]) => entry.startsWith('120')),
  };
}

const wantsLink = (wanter: string, unit: string) => ({ [`${OWN}/${wanter}.wants/${unit}`]: `/${VENDOR}/${unit}` });

test.for([
  {
    title: 'enabling an alias enables its unit',
    desired: { name: 'www', enabled: true },
    named: ['unit web.service'],
    after: { web: 'enabled' },
  },
  {
    title: 'disabling an alias disables its unit',
    enabled: ['web'],
    desired: { name: 'www', enabled: false },
    named: ['unit web.service'],
    after: { web: 'disabled' },
  },
  {
    title: "an instance of a template's alias",
    desired: { name: 'job@x', enabled: true },
    named: ['unit worker@x.service'],
    after: { 'worker@x': 'enabled' },
  },
  {
    title: 'an alias that goes with its unit',
    enabled: ['rival'],
    desired: { name: 'lp', _exist: false },
    named: ['unit rival.service', '- alias lp.service'],
    after: { rival: 'disabled' },
  },
  {
    title: 'Also= enables another unit',
    desired: { name: 'print', enabled: true },
    named: ['unit print.socket: disabled → enabled'],
    after: { 'print.socket': 'enabled' },
  },
  {
    title: 'Also= disables another unit',
    enabled: ['print'],
    desired: { name: 'print.socket', enabled: false },
    named: ['unit print.service: enabled → disabled', '- alias lp.service'],
    after: { print: 'disabled' },
  },
  {
    title: 'Also= reaches a unit that was enabled before',
    links: wantsLink('sockets.target', 'print.socket'),
    desired: { name: 'print', enabled: true },
    after: { print: 'enabled' },
  },
  {
    title: 'Also= is not followed',
    enabled: ['print'],
    desired: { name: 'print', enabled: false, also: false },
    after: { print: 'disabled', 'print.socket': 'enabled' },
  },
  {
    title: 'an indirect unit with a drop-in',
    enabled: ['web'],
    desired: { name: 'bundle', enabled: true },
    named: ['unit worker@a.service'],
    after: { 'worker@a': 'enabled' },
  },
  {
    title: 'an indirect unit that is partly enabled',
    enabled: ['web'],
    desired: { name: 'bundle', enabled: false },
    named: ['unit web.service'],
    after: { web: 'disabled' },
  },
  {
    title: 'a linked unit keeps its file',
    enabled: ['app'],
    desired: { name: 'app', enabled: false },
    after: { app: 'linked' },
  },
  {
    title: 'a hand-made alias stays',
    enabled: ['web'],
    links: { [`${OWN}/site.service`]: `/${VENDOR}/web.service` },
    desired: { name: 'site', enabled: false },
    after: { site: 'alias' },
  },
  {
    title: 'a hand-made link goes',
    links: wantsLink('kiosk.target', 'helper.service'),
    desired: { name: 'helper', enabled: false },
    named: ['kiosk.target.wants/helper.service'],
    after: { helper: 'static' },
  },
  {
    title: 'a template takes its instances along',
    enabled: ['worker@a', 'worker@b'],
    desired: { name: 'worker@', enabled: false },
    named: ['wants/worker@a.service', 'wants/worker@b.service'],
    after: { 'worker@b': 'disabled' },
  },
])(
  'the plan names, and the revert takes back: $title',
  async ({ enabled, links, desired, named = [], after }, { folder }) => {
    const system = await image(folder, enabled, links);
    const before = await system.links();
    await folder.write('site.yaml', documentText({ resources: [instance('Service', 'Unit', desired)] }));
    const applied = await system.config('apply', '--yes', '-f', 'site.yaml');
    expect(applied.exitCode, applied.stderr).toBe(0);
    for (const text of named) expect(applied.stderr).toContain(text);
    for (const [name, startup] of Object.entries(after)) expect(system.startupOf(name), name).toBe(startup);

    await folder.write('revert.yaml', (await cli(folder, ['history', 'revert', 'latest-set'])).stdout);
    const reverted = await system.config('apply', '--yes', '-f', 'revert.yaml');
    expect(reverted.exitCode, reverted.stderr).toBe(0);
    expect(await system.links()).toEqual(before);
  },
);

test.for([
  [{ name: 'made', enabled: true }, 'is generated'],
  [{ name: 'off', enabled: true }, 'is masked'],
  [{ name: 'worker@', enabled: true }, 'is a template'],
  [{ name: 'rival', enabled: true }, "alias 'lp.service' belongs to 'print.service'"],
  [{ name: 'lp', enabled: false }, "exists only while 'print.service' is enabled"],
  [{ name: 'bundle', enabled: true, also: false }, 'nothing to enable but'],
] as const)('%j is refused, and no link changes', async ([desired, cause], { folder }) => {
  const system = await image(folder, ['print']);
  const before = await system.links();
  expect((await system.set(desired)).stderr).toContain(cause);
  expect(await system.links()).toEqual(before);
});
