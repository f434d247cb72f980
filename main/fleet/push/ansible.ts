import { once } from 'node:events';
import { findExecutable } from '#platform/find-executable';
import { LineReader, linesOf } from '#platform/output';
import { endProcessTree } from '#platform/process-tree';
import { runProcess } from '#platform/run-process';
import { startProcess, type Program } from '#platform/start-process';
import { ANSIBLE_INSTALLS } from '#shared/fleet/push';
import { failure } from '#shared/problem/failure';
import type { Context } from '../../engine/context';

type AnsibleProgram = 'ansible' | 'ansible-inventory' | 'ansible-playbook';

/** These override the user's ansible.cfg, which decides everything else. */
const SETTINGS = {
  // We parse Ansible's output, so it must be complete and in a fixed format.
  ANSIBLE_STDOUT_CALLBACK: 'default',
  ANSIBLE_DISPLAY_OK_HOSTS: '1',
  ANSIBLE_NO_LOG: '0',
  ANSIBLE_NOCOLOR: '1',
  ANSIBLE_FORCE_COLOR: '0',
  ANSIBLE_NOCOWS: '1',
  // Each of these could leave a job in a log or on a node's disk.
  ANSIBLE_DEBUG: '0',
  ANSIBLE_VERBOSITY: '0',
  ANSIBLE_KEEP_REMOTE_FILES: '0',
  // Otherwise an error in the inventory is only a warning, and some nodes would be silently left out.
  ANSIBLE_INVENTORY_UNPARSED_FAILED: '1',
  ANSIBLE_INVENTORY_ANY_UNPARSED_IS_FAILED: '1',
  // A failure on one node must not stop the others.
  ANSIBLE_ANY_ERRORS_FATAL: '0',
};

const LINES_QUOTED = 8;

export const hasAnsible = async (context: Context): Promise<boolean> =>
  (await findExecutable('ansible-playbook', context)) !== undefined;

async function locateProgram(name: AnsibleProgram, args: readonly string[], context: Context): Promise<Program> {
  const executable = await findExecutable(name, context);
  if (executable) return { executable, args, cwd: context.cwd, env: { ...context.env, ...SETTINGS } };
  throw failure('failed', `Ansible is needed to reach the nodes, and '${name}' is not on PATH.`, {
    code: 'no-ansible',
    hint: `Install it with '${ANSIBLE_INSTALLS['Debian, Ubuntu']}' or '${ANSIBLE_INSTALLS['Any, with Python']}'.`,
  });
}

const stderrTail = (lines: readonly string[], { secrets }: Context): string =>
  secrets.redact(lines.slice(-LINES_QUOTED).join('\n'));

/** Runs an inventory query, and returns its stdout. */
export async function queryAnsible(name: AnsibleProgram, args: readonly string[], context: Context): Promise<string> {
  const program = await locateProgram(name, args, context);
  const { exitCode, stdout, stderr } = await runProcess({ ...program, signal: context.signal });
  if (exitCode === 0) return stdout;
  throw failure('input', `Ansible cannot list the nodes:\n${stderrTail(linesOf(stderr), context)}`, {
    code: 'inventory',
  });
}

/**
 * Streams each line of stdout to `onLine`, until the playbook ends or is cancelled. Returns the last lines of stderr.
 */
export async function runPlaybook(
  args: readonly string[],
  onLine: (line: string) => void,
  context: Context,
): Promise<string> {
  const child = await startProcess(await locateProgram('ansible-playbook', args, context));
  const stderrLines: string[] = [];
  const output = new LineReader(onLine);
  const errors = new LineReader((line) => {
    stderrLines.push(line);
    context.log('debug', line);
  });
  child.stdin.destroy();
  child.stdout.on('data', (chunk: Buffer) => output.write(chunk));
  child.stderr.on('data', (chunk: Buffer) => errors.write(chunk));
  try {
    const { signal } = context;
    await Promise.all([once(child.process, 'exit', { signal }), once(child.stdout, 'close', { signal })]);
  } catch {
    await endProcessTree(child.pid, context.env);
  }
  for (const stream of [child.stdout, child.stderr]) stream.destroy();
  errors.end();
  return stderrTail(stderrLines, context);
}
