import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Folder } from '#testing/folder';
import { run } from './programs';

const FACTER_SETTINGS = '/etc/facter/facter.conf';
const BLOCKLIST = 'facts: { blocklist: ["EC2", "GCE", "az_metadata", "cloud.provider"] }';
const CLOUD_FACTS = ['ec2_metadata', 'ec2_userdata', 'gce', 'az_metadata', 'cloud.provider'];

/** Loading Facter reads its settings, and resolves no fact. */
const LIST_BLOCKED = ['/usr/bin/ruby', '-rfacter', '-e', 'puts Facter::Options[:blocked_facts]'];

/** Facter would ask a cloud's metadata service about this machine. Settings that exist are never changed. */
function blockCloudFacts(home: Folder) {
  if (!existsSync(FACTER_SETTINGS) && process.getuid?.() === 0) {
    mkdirSync(dirname(FACTER_SETTINGS), { recursive: true });
    writeFileSync(FACTER_SETTINGS, `${BLOCKLIST}\n`, { flag: 'wx' });
  }
  const blocked = run(home, LIST_BLOCKED).stdout.split('\n');
  const open = CLOUD_FACTS.filter((fact) => !blocked.includes(fact));
  if (open.length === 0) return;
  throw new Error(
    `Puppet is not run, as Facter does not block ${open.join(', ')}. Put in ${FACTER_SETTINGS}:\n${BLOCKLIST}`,
  );
}

/** The command that applies a manifest with Debian's Puppet, whose Facter is the one that was checked. */
export function puppetApply(home: Folder, manifest: string) {
  blockCloudFacts(home);
  const folders = ['confdir', 'codedir', 'vardir', 'logdir', 'rundir', 'ssldir', 'publicdir'];
  return ['/usr/bin/puppet', 'apply', ...folders.map((name) => `--${name}=${home.path(name)}`), manifest];
}
