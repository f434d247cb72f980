import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdir, readFile } from 'node:fs/promises';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import type { Folder } from './folder';

const FOLDERS = [
  'etc/apt/apt.conf.d',
  'etc/apt/preferences.d',
  'etc/apt/sources.list.d',
  'var/lib/apt/lists/partial',
  'var/cache/apt/archives/partial',
  'var/log/apt',
  'var/lib/dpkg/updates',
];

/** By `name=version`: more fields of the control file. `conffile` is the text of /etc/NAME.conf. */
export type Packages = Record<string, Record<string, string>>;

/** The real apt and dpkg, on the folder `root`, with one source of packages and the foreign architecture `s390x`. */
export async function aptRoot(folder: Folder, packages: Packages, settings = '') {
  const root = folder.path('root');
  for (const name of FOLDERS) await mkdir(`${root}/${name}`, { recursive: true });
  await folder.write('root/var/lib/dpkg/status', '');
  await folder.write('root/etc/apt/sources.list', `deb [trusted=yes] file:${folder.path('source')} ./\n`);
  const configuration = [
    `Dir "${root}";`,
    `Dir::State::status "${root}/var/lib/dpkg/status";`,
    'APT::Sandbox::User "root";',
    'APT::Architectures { "s390x"; };',
    `DPkg::Options { "--root=${root}"; "--log=${root}/var/log/dpkg.log"; "--force-not-root"; "--force-architecture"; };`,
    settings,
  ];
  const env = { APT_CONFIG: await folder.write('apt.conf', configuration.join('\n')) };
  const run = async (program: string, ...args: string[]) =>
    (await promisify(execFile)(program, args, { env: { ...process.env, ...env } })).stdout;

  async function build([label, { conffile, ...fields }]: [string, Packages[string]]) {
    const [, name, Architecture = 'all', Version] = /^([^:=]+)(?::(\w+))?=(.*)$/.exec(label);
    const all = { Package: name, Version, Architecture, Maintainer: 'Tests <tests@example.org>', ...fields };
    const control = Object.entries({ ...all, Description: 'A test' }).map(([key, value]) => `${key}: ${value}\n`);
    const file = label.replace(/\W/g, '_');
    await folder.write(`build/${file}/DEBIAN/control`, control.join(''));
    await folder.write(`build/${file}/opt/${name}`, 'Hello.\n');
    if (conffile !== undefined) {
      await folder.write(`build/${file}/DEBIAN/conffiles`, `/etc/${name}.conf\n`);
      await folder.write(`build/${file}/etc/${name}.conf`, conffile);
    }
    const deb = folder.path(`source/${file}.deb`);
    await run('dpkg-deb', '--root-owner-group', '-Znone', '--build', folder.path('build', file), deb);
    const bytes = await readFile(deb);
    const sha256 = createHash('sha256').update(bytes).digest('hex');
    return `${control.join('')}Filename: ./${file}.deb\nSize: ${bytes.length}\nSHA256: ${sha256}\n`;
  }

  /** Makes these all that the source has. apt does not know of it until its lists are updated. */
  async function publish(offered: Packages) {
    await mkdir(folder.path('source'), { recursive: true });
    const records = await Promise.all(Object.entries(offered).map(build));
    // apt links to an index that is not compressed, and so would see it change at once.
    await folder.write('source/Packages.gz', gzipSync(records.join('\n')));
  }

  await publish(packages);
  await run('apt-get', 'update');
  return {
    env,
    run,
    publish,
    install: (...names: string[]) => run('apt-get', 'install', '--yes', ...names),
    /** Each package that apt lists as installed, as `name=version`, with a `*` if it is marked as automatic. */
    async installed() {
      const listing = await run('apt', 'list', '--installed');
      const rows = listing.matchAll(/^(\S+)\/\S+ (\S+) (\S+)/gm);
      const automatic = (await run('apt-mark', 'showauto')).split('\n');
      return Array.from(rows, ([, name, version, architecture]) => {
        const id = architecture === 's390x' ? `${name}:s390x` : name;
        return `${id}=${version}${automatic.includes(id) ? '*' : ''}`;
      }).join(' ');
    },
  };
}
