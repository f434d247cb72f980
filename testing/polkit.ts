import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { chmod, chown, cp, mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { vi } from 'vitest';
import { Folder } from './folder';
import { PATIENCE } from './processes';

/** Every Debian system has both accounts. The rule lets the first through, and not the second. */
export const ALLOWED = 65534;
export const REFUSED = 1;

const RULE = `polkit.addRule(function (action, subject) {
  return subject.user == 'nobody' ? polkit.Result.YES : polkit.Result.NO;
});`;

/** The bus and the rule live in a mount namespace of their own, and end when this script's input does. */
const SCRIPT = `set -e
mount -t tmpfs tmpfs /run
mount -t tmpfs tmpfs /etc/polkit-1
mkdir -m 755 /run/dbus /etc/polkit-1/rules.d
cp rule /etc/polkit-1/rules.d/test.rules
dbus-daemon --system --nofork --nopidfile --nosyslog & bus=$!
until [ -S /run/dbus/system_bus_socket ]; do sleep 0.05; done
/usr/lib/polkit-1/polkitd --no-debug & polkit=$!
until dbus-send --system --print-reply --dest=org.freedesktop.DBus / org.freedesktop.DBus.GetNameOwner \\
  string:org.freedesktop.PolicyKit1; do sleep 0.05; done
touch ready
cat
kill $polkit $bus`;

/** A real polkit that the host never sees, and a copy of the built command line that any user can run. Needs root. */
export async function startPolkit() {
  const own = await Folder.create();
  await chmod(own.root, 0o755);
  await own.write('rule', RULE);
  for (const part of ['bin', 'out/cli'])
    await cp(join(import.meta.dirname, '..', part), own.path(part), { recursive: true });
  const keeper = spawn('unshare', ['--mount', '--propagation', 'private', 'sh', '-c', SCRIPT], {
    cwd: own.root,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  await vi.waitUntil(() => existsSync(own.path('ready')), PATIENCE);

  /** Starts the command line as that user, whose home is `home` in the folder. All else there is root's. */
  async function start(folder: Folder, uid: number, args: string[], { runtime = process.execPath, env = {} } = {}) {
    await chmod(folder.root, 0o755);
    const home = folder.path('home');
    await mkdir(home, { recursive: true });
    await chown(home, uid, uid);
    const asUser = ['setpriv', `--reuid=${uid}`, `--regid=${uid}`, '--clear-groups'];
    const child = spawn(
      'nsenter',
      [
        '--mount',
        `--target=${keeper.pid}`,
        `--wd=${home}`,
        ...asUser,
        runtime,
        own.path('bin/dsc-console.js'),
        ...args,
      ],
      { env: { PATH: process.env.PATH, HOME: home, TMPDIR: home, DSC_RESOURCE_PATH: folder.root, ...env } },
    );
    const said = { stdout: '', stderr: '' };
    child.stdout.on('data', (text: Buffer) => (said.stdout += text.toString()));
    child.stderr.on('data', (text: Buffer) => (said.stderr += text.toString()));
    return { child, ended: once(child, 'close').then(() => ({ exitCode: child.exitCode, ...said })) };
  }

  return {
    start,
    /** A copy that any user can run. */
    shared(folder: string, name = 'shared') {
      execFileSync('cp', ['-r', '--no-preserve=ownership', folder, own.path(name)]);
      execFileSync('chmod', ['-R', 'a+rX', own.path(name)]);
      return own.path(name);
    },
    async stop() {
      keeper.stdin.end();
      await once(keeper, 'exit');
      await own.remove();
    },
  };
}
