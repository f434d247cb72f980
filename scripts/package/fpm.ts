// Takes the arguments that electron-builder gives to fpm, and makes the .deb with Debian's own dpkg-deb.
// fpm itself is a download of its own, which a host that reaches only npm and Debian cannot get.
import { execFileSync } from 'node:child_process';
import { chmod, cp, mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { runScript } from '../support/script';

const SWITCHES = ['--force', '--debug'];
const COMPRESSORS: Partial<Record<string, string>> = { gz: 'gzip', zst: 'zstd' };

interface FpmArguments {
  /** The values of an option, which may be given several times, as a control file lists them. */
  readonly option: (name: string) => string;
  /** Each is SOURCE=DESTINATION. */
  readonly contents: readonly string[];
}

function parseArguments(args: readonly string[]): FpmArguments {
  const options = new Map<string, string[]>();
  const contents: string[] = [];
  const rest = args.filter((arg) => !SWITCHES.includes(arg));
  for (let arg = rest.shift(); arg !== undefined; arg = rest.shift()) {
    if (arg.startsWith('-')) options.set(arg, [...(options.get(arg) ?? []), ...rest.splice(0, 1)]);
    else contents.push(arg);
  }
  return { option: (name) => options.get(name)?.join(', ') ?? '', contents };
}

function controlFile({ option }: FpmArguments, root: string): string {
  const fields = {
    Package: option('--name'),
    Version: option('--version'),
    Architecture: option('--architecture'),
    Maintainer: option('--maintainer'),
    'Installed-Size': parseInt(execFileSync('du', ['-sk', root], { encoding: 'utf8' }), 10),
    Depends: option('-d'),
    Recommends: option('--deb-recommends'),
    Section: 'admin',
    Priority: option('--deb-priority'),
    Description: option('--description').trim().replace(/\n\s*/g, '\n '),
  };
  return Object.entries(fields)
    .map(([name, value]) => `${name}: ${value}\n`)
    .join('');
}

async function stagePackage(parsed: FpmArguments, root: string): Promise<void> {
  for (const mapping of parsed.contents) {
    const at = mapping.lastIndexOf('=/');
    await cp(mapping.slice(0, at), join(root, mapping.slice(at + 1)), { recursive: true, verbatimSymlinks: true });
  }
  await mkdir(join(root, 'DEBIAN'));
  await writeFile(join(root, 'DEBIAN', 'control'), controlFile(parsed, root));
  for (const [option, name] of Object.entries({ '--after-install': 'postinst', '--after-remove': 'postrm' })) {
    await cp(parsed.option(option), join(root, 'DEBIAN', name));
    await chmod(join(root, 'DEBIAN', name), 0o755);
  }
  // Whatever the umask of the build, everyone may read the files and only root may change them.
  execFileSync('chmod', ['-R', 'u=rwX,go=rX', root]);
}

await runScript(async (args) => {
  const parsed = parseArguments(args);
  const deb = parsed.option('--package');
  const compression = parsed.option('--deb-compression');
  const root = await mkdtemp(join(dirname(deb), 'deb-'));
  try {
    await stagePackage(parsed, root);
    const compress = [`-Z${COMPRESSORS[compression] ?? compression}`];
    const level = process.env.ELECTRON_BUILDER_COMPRESSION_LEVEL;
    if (level) compress.push(`-z${level}`);
    execFileSync('dpkg-deb', ['--root-owner-group', ...compress, '--build', root, deb]);
  } finally {
    await rm(root, { recursive: true, force: true });
  }
  return 0;
});
