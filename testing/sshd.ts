import { once } from 'node:events';
import { mkdir } from 'node:fs/promises';
import { createServer, type AddressInfo } from 'node:net';
import { userInfo } from 'node:os';
import { dirname } from 'node:path';
import { endProcessTree } from '#platform/process-tree';
import { runProcess } from '#platform/run-process';
import { startProcess } from '#platform/start-process';
import type { Folder } from './folder';

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** A node of a test's fleet: a real sshd on loopback, whose sessions have `nodes/NAME` in the folder as their home. */
async function startNode(folder: Folder, name: string) {
  const [port, home] = [await freePort(), folder.path('nodes', name)];
  await mkdir(`${home}/tmp`, { recursive: true });
  const settings = [
    `ListenAddress 127.0.0.1:${port}`,
    `HostKey ${folder.path('ssh/key')}`,
    `AuthorizedKeysFile ${folder.path('ssh/key.pub')}`,
    `SetEnv HOME=${home} TMPDIR=${home}/tmp PATH=${dirname(process.execPath)}:/usr/bin:/bin`,
    ...['UsePAM', 'StrictModes', 'PasswordAuthentication', 'PermitUserRC'].map((setting) => `${setting} no`),
    'PidFile none',
  ];
  const args = ['-D', '-e', '-f', await folder.write(`ssh/${name}.conf`, settings.join('\n'))];
  const sshd = await startProcess({ executable: '/usr/sbin/sshd', args, cwd: folder.root, env: {} });
  const [said] = (await once(sshd.stderr, 'data')) as [Buffer];
  if (!said.includes('listening')) throw new Error(`sshd did not start: ${said.toString()}`);
  sshd.stderr.resume();
  return {
    /** Its line in an INI inventory. */
    host: `${name} ansible_host=127.0.0.1 ansible_port=${port} ansible_remote_tmp=${home}/tmp`,
    stop: () => endProcessTree(sshd.pid, {}),
  };
}

/** Starts the nodes, and gives the environment in which Ansible reaches them and keeps to the folder. */
export async function startNodes<Name extends string>(folder: Folder, names: readonly Name[]) {
  // As root, sshd insists on the empty folder that its service would have made.
  if (process.getuid?.() === 0) await mkdir('/run/sshd', { recursive: true });
  const config = await folder.write(
    'ssh/config',
    [
      `User ${userInfo().username}`,
      `IdentityFile ${folder.path('ssh/key')}`,
      'IdentitiesOnly yes',
      `UserKnownHostsFile ${folder.path('ssh/known_hosts')}`,
      'StrictHostKeyChecking accept-new',
      'ControlMaster auto',
      'ControlPersist 20s',
    ].join('\n'),
  );
  const keygen = ['-q', '-t', 'ed25519', '-N', '', '-f', folder.path('ssh/key')];
  await runProcess({ executable: '/usr/bin/ssh-keygen', args: keygen, cwd: folder.root, env: {} });
  const started = await Promise.all(names.map(async (name) => [name, await startNode(folder, name)] as const));
  await mkdir(folder.path('tmp'), { recursive: true });
  return {
    nodes: Object.fromEntries(started) as Record<Name, Awaited<ReturnType<typeof startNode>>>,
    env: {
      PATH: process.env.PATH,
      LANG: 'C.UTF-8',
      HOME: folder.root,
      TMPDIR: folder.path('tmp'),
      ANSIBLE_CONFIG: await folder.write('ansible.cfg', ''),
      ANSIBLE_SSH_ARGS: `-F ${config}`,
      // A terminal would be recorded as a login to this machine.
      ANSIBLE_SSH_USETTY: '0',
      ANSIBLE_NO_TARGET_SYSLOG: '1',
      ANSIBLE_PYTHON_INTERPRETER: '/usr/bin/python3',
    },
    stop: () => Promise.all(started.map(([, node]) => node.stop())),
  };
}
