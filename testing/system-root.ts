import type { Folder } from './folder';

const STOCK = {
  'etc/passwd': 'root:x:0:0:root:/root:/bin/sh\ndaemon:x:1:1:daemon:/usr/sbin:/usr/sbin/nologin\n',
  'etc/group': 'root:x:0:\ndaemon:x:1:\nsudo:x:27:\n',
  'etc/shadow': 'root:*:19000:0:99999:7:::\ndaemon:*:19000:0:99999:7:::\n',
  'etc/login.defs': 'UID_MIN 1000\nUID_MAX 60000\nGID_MIN 1000\nGID_MAX 60000\n',
  'etc/hosts': '127.0.0.1\tlocalhost\n::1\tlocalhost ip6-localhost\n',
  'usr/share/zoneinfo/Europe/Paris': 'TZif2',
  'usr/share/zoneinfo/Etc/UTC': 'TZif2',
  'lib/systemd/system/web.service': '[Service]\nExecStart=/bin/true\n[Install]\nWantedBy=multi-user.target\n',
  'lib/systemd/system/worker@.service': '[Service]\nExecStart=/bin/true\n[Install]\nWantedBy=multi-user.target\n',
  'lib/systemd/system/helper.service': '[Service]\nExecStart=/bin/true\n',
};

/** Makes the root of a freshly installed system in the folder, and gives its path. */
export async function freshSystem(folder: Folder, name = 'image', files: Record<string, string> = {}) {
  for (const [path, text] of Object.entries({ ...STOCK, ...files })) await folder.write(`${name}/${path}`, text);
  return folder.path(name);
}

/** Options of `describeBuiltIn` that put each case under the system root `image`. */
export const underSystemRoot = { prepare: async (folder: Folder) => ({ DSC_SYSTEM_ROOT: await freshSystem(folder) }) };
