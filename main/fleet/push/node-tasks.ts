import { Scalar, stringify } from 'yaml';
import type { EngineBundle } from './engine-bundle';

// The tasks that all our playbooks share: probe the node, copy what it lacks, and run the job. No task fails its host.
// Each is skipped after a failure, so the last task that ran has the node's result.

const OLDEST_NODE = 20;

/** Exit codes of the probe script. */
export const PROBE_EXIT = { noNode: 90, unsafeFolder: 91 } as const;

const FIND_FOLDER = `cache=\${1:-\${XDG_CACHE_HOME:-$HOME/.cache}}
folder=$cache/dsc-console/fleet`;

/** A shell script, so it needs no Python. It prints the folder last, since a login script may print lines first. */
const PROBE = `umask 077
${FIND_FOLDER}
if ! mkdir -p "$folder" || ! [ -O "$cache/dsc-console" ] || ! [ -O "$folder" ] ||
  ! chmod 700 "$cache/dsc-console" "$folder"; then
  echo "The folder $folder cannot be made, or belongs to another user."
  exit ${PROBE_EXIT.unsafeFolder}
fi
if [ -n "$4" ]; then
  [ -x "$folder/$4" ] || echo dsc-lacks-runtime
else
  version=$("$2" --version 2>/dev/null)
  major=\${version%%.*}
  if ! [ "\${major#v}" -ge ${OLDEST_NODE} ] 2>/dev/null; then
    echo "The node needs Node.js ${OLDEST_NODE} or later, and has \${version:-none}."
    exit ${PROBE_EXIT.noNode}
  fi
fi
if ! [ -f "$folder/$3" ]; then
  echo dsc-lacks-engine
  find "$folder" -type f ! -name 'node-*' -mtime +30 -exec rm -f {} +
fi
[ -z "$5" ] || : >"$folder/$5"
echo "$folder"
`;

const REMOVE_SENTINEL = `${FIND_FOLDER}
rm -f "$folder/$2"
`;

const CACHE = "dsc_cache | default('')";
const NODE = "dsc_node | default('node')";
const FOLDER = '{{ dsc_probe.stdout_lines[-1] }}';

/** Tags the user's text `!unsafe`, so that Ansible does not treat it as a template. */
export const literal = (text: string): Scalar => Object.assign(new Scalar(text), { tag: '!unsafe' });

export const formatPlaybook = (play: object): string =>
  stringify([play], { version: '1.1', directives: false, lineWidth: 0, aliasDuplicateObjects: false });

const script = (variable: string, args: readonly string[]): string =>
  `/bin/sh -c {{ ${variable} | quote }} dsc-console ${args.map((argument) => `{{ (${argument}) | quote }}`).join(' ')}`;

const succeeded = (result: string): string => `${result} is not failed and ${result} is not unreachable`;

function copyTask(what: 'engine' | 'runtime', mode: string, after: readonly string[]): object {
  return {
    name: `Copy the ${what}`,
    'ansible.builtin.copy': { src: `{{ dsc_${what} }}`, dest: `${FOLDER}/{{ dsc_${what}_name }}`, mode },
    when: [...after.map(succeeded), `'dsc-lacks-${what}' in dsc_probe.stdout`],
    diff: false,
    register: `dsc_${what}_copy`,
  };
}

interface NodePlay {
  readonly bundle: EngineBundle;
  readonly become: boolean;
  /** An expression that gives the node's stdin. */
  readonly job: string;
  /** An expression that names a sentinel file on the node. The run stops when the file is removed. */
  readonly sentinel?: string;
}

const playBasics = (become: boolean): object => ({
  hosts: 'all',
  gather_facts: false,
  // Without the flag, the inventory decides.
  ...(become && { become }),
  ignore_errors: true,
  ignore_unreachable: true,
});

export function nodePlay({ bundle: { engine, runtime }, become, job, sentinel }: NodePlay) {
  const steps = ['dsc_probe', 'dsc_engine_copy', ...(runtime ? ['dsc_runtime_copy'] : [])];
  const vars = {
    // Otherwise a task's arguments, and so the job, are written to a file on the node.
    ansible_pipelining: true,
    ansible_ssh_pipelining: true,
    dsc_engine: literal(engine.path),
    dsc_engine_name: `engine-${engine.hash}.cjs`,
    ...(runtime && { dsc_runtime: literal(runtime.path), dsc_runtime_name: `node-${runtime.hash}` }),
    dsc_probe_script: PROBE,
  };
  const probeArgs = [CACHE, NODE, 'dsc_engine_name', runtime ? 'dsc_runtime_name' : "''", sentinel ?? "''"];
  const argv = [
    runtime ? `${FOLDER}/{{ dsc_runtime_name }}` : `{{ ${NODE} }}`,
    `${FOLDER}/{{ dsc_engine_name }}`,
    'fleet',
    'run-job',
    ...(sentinel ? [`--while-exists=${FOLDER}/{{ ${sentinel} }}`] : []),
  ];
  const tasks = [
    {
      name: 'Look at the node',
      'ansible.builtin.raw': script('dsc_probe_script', probeArgs),
      changed_when: false,
      register: 'dsc_probe',
    },
    copyTask('engine', '0600', steps.slice(0, 1)),
    ...(runtime ? [copyTask('runtime', '0700', steps.slice(0, 2))] : []),
    {
      name: 'Run the document',
      'ansible.builtin.command': { argv, stdin: `{{ ${job} }}` },
      when: steps.map(succeeded),
      no_log: true,
      changed_when: `'"state":"changed"' in dsc_run.stdout | default('')`,
      failed_when: false,
      register: 'dsc_run',
    },
  ];
  /** An expression that gives the result of the last task that ran. */
  const outcome = `([${[...steps, 'dsc_run'].join(', ')}] | reject('skipped') | list | last)`;
  return { basics: playBasics(become), vars, tasks, outcome };
}

/** Closing the connection does not stop the remote process, so this playbook stops it by removing its sentinel file. */
export const stopPlaybook = (sentinel: string, become: boolean): string =>
  formatPlaybook({
    name: 'Stop DSC Console',
    ...playBasics(become),
    vars: { dsc_stop_script: REMOVE_SENTINEL },
    tasks: [{ name: 'Tell the run to stop', 'ansible.builtin.raw': script('dsc_stop_script', [CACHE, sentinel]) }],
  });
