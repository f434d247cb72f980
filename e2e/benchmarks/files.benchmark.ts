import { mkdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Folder } from '#testing/folder';
import { expect, test } from '../support/test';
import { documentOfFiles, filesIn } from './support/documents';
import { median, recordRatio } from './support/figures';
import { DSC_CONSOLE, run } from './support/programs';
import { puppetApply } from './support/puppet';

type Files = ReturnType<typeof filesIn>;

/** How many times faster than each peer `config set` must be. */
const TARGETS = { set: { puppet: 5, ansible: 50 }, 'no change': { puppet: 12, ansible: 100 } };

/** Times a command on an empty folder, and then again with nothing to change. */
function setTwice(home: Folder, files: Files, command: readonly string[]) {
  const folder = dirname(files[0].path);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  const set = run(home, command).milliseconds;
  for (const { path, content, mode } of files) {
    expect([readFileSync(path, 'utf8'), statSync(path).mode & 0o777]).toEqual([content, parseInt(mode, 8)]);
  }
  return { set, 'no change': run(home, command).milliseconds };
}

async function writeInputs(home: Folder, files: Files) {
  await home.write('files.yaml', documentOfFiles(files));
  const resources = files.map(
    ({ path, content, mode }) => `file { '${path}': content => '${content}', mode => '${mode}' }`,
  );
  await home.write('files.pp', resources.join('\n'));
  const tasks = files.map(({ path, ...rest }) => ({ copy: { dest: path, ...rest } }));
  await home.write('playbook.json', JSON.stringify([{ hosts: 'all', gather_facts: false, tasks }]));
  await home.write('hosts.ini', 'node ansible_connection=local ansible_python_interpreter=/usr/bin/python3\n');
  const settings = [`remote_tmp = ${home.path('tmp')}`, 'no_target_syslog = true', 'pipelining = true'];
  await home.write('ansible.cfg', ['[defaults]', ...settings].join('\n'));
}

test('100 files, against Puppet and Ansible', async ({ folder }) => {
  const files = filesIn(folder.path('files'), 100);
  await writeInputs(folder, files);
  const commands = {
    ours: [...DSC_CONSOLE, 'config', 'set', '--file', 'files.yaml'],
    puppet: puppetApply(folder, 'files.pp'),
    fleet: [...DSC_CONSOLE, 'fleet', 'apply', '--file', 'files.yaml', '--inventory', 'hosts.ini'],
    ansible: ['ansible-playbook', '--inventory', 'hosts.ini', 'playbook.json'],
  };
  // The tools are interleaved, so that a busy half minute does not slow all the runs of one tool.
  const round = ['ours', 'puppet', 'ours', 'fleet', 'ours'];
  const runs = [...round, ...round, 'ansible', ...round].map((tool) => ({
    tool,
    ...setTwice(folder, files, commands[tool]),
  }));

  for (const [work, target] of Object.entries(TARGETS)) {
    const [ours, puppet, fleet, ansible] = Object.keys(commands).map((name) =>
      median(runs.filter(({ tool }) => tool === name).map((each) => each[work])),
    );
    recordRatio(`100 files, ${work}: Puppet / config set`, [puppet, ours], { atLeast: target.puppet });
    recordRatio(`100 files, ${work}: Ansible / config set`, [ansible, ours], { atLeast: target.ansible });
    recordRatio(`100 files, ${work}: Ansible / fleet apply`, [ansible, fleet], { atLeast: 10 });
  }
});
