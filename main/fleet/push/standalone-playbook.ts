import { resolve } from 'node:path';
import type { ScopeFilter } from '#shared/fleet/grid';
import type { FleetOperation } from '#shared/fleet/report';
import type { Context } from '../../engine/context';
import { ownProgram } from '../../engine/own-program';
import type { EngineBundle } from './engine-bundle';
import { formatPlaybook, literal, nodePlay } from './node-tasks';

export interface PlaybookRequest {
  readonly file: string;
  readonly operation: FleetOperation;
  readonly limit?: string;
  readonly scopes: ScopeFilter;
  readonly serial?: number;
  readonly become: boolean;
  readonly keepGoing: boolean;
  /** The exit codes of the engine that do not fail a host. */
  readonly goodExitCodes: readonly number[];
  readonly parametersFile?: string;
}

const HEADING = `# Printed by 'dsc-console fleet playbook'. It holds no parameter and no secret: DSC Console makes each host's job
# when the play runs, so it must be installed where Ansible runs. Set the first variables to the paths that apply there.
`;

/** Without this, the executable of a packaged app would open the console. */
const AS_NODE = 'electron' in process.versions ? ['env', 'ELECTRON_RUN_AS_NODE=1'] : [];

const pipeLookup = (...expressions: readonly string[]): string =>
  `lookup('ansible.builtin.pipe', (${expressions.join(' + ')}) | map('quote') | join(' '))`;

const FOR_THIS_HOST =
  "['--file=' ~ dsc_document, '--node=' ~ inventory_hostname, '--dsc-scopes=' ~ (dsc_scopes | default({}) | to_json)]";

/** A playbook that runs without `fleet` supervising it, for AWX or a pipeline. */
export function standalonePlaybook(request: PlaybookRequest, bundle: EngineBundle, context: Context): string {
  const { cwd } = context;
  const { operation, limit, serial, become, parametersFile } = request;
  const job = pipeLookup(
    'dsc_console',
    "['fleet', 'make-job', '--operation=' ~ dsc_operation]",
    FOR_THIS_HOST,
    'dsc_options',
  );
  const { basics, vars, tasks, outcome } = nodePlay({ bundle, become, job });
  const options = [
    ...(request.keepGoing ? ['--keep-going'] : []),
    ...(parametersFile === undefined ? [] : [`--parameters-file=${resolve(cwd, parametersFile)}`]),
  ];
  const scopeOptions = Array.from(request.scopes, ([type, value]) => `--scope=${type}=${value}`);
  const selection = {
    name: 'Leave out the hosts of other scopes',
    'ansible.builtin.meta': 'end_host',
    when: `${pipeLookup('dsc_console', "['fleet', 'make-job']", FOR_THIS_HOST, 'dsc_scope_options')} == ''`,
  };
  const reportTask = {
    name: 'Report',
    'ansible.builtin.debug': {
      msg: `{{ (${outcome}.stdout_lines if dsc_probe.rc | default(0) else ${outcome}.stderr_lines) | default(${outcome}.msg | default(''), true) }}`,
    },
    failed_when: `dsc_run.rc | default(-1) not in [${request.goodExitCodes.join(', ')}]`,
    ignore_errors: false,
  };
  const { dsc_engine, ...otherVars } = vars;
  const play = {
    name: 'DSC Console',
    ...basics,
    ...(limit !== undefined && { hosts: literal(limit) }),
    ...(serial !== undefined && { serial }),
    ...(serial !== undefined && operation === 'set' && { max_fail_percentage: 0 }),
    vars: {
      dsc_console: [...AS_NODE, process.execPath, ownProgram(context).script].map(literal),
      dsc_engine,
      dsc_document: literal(resolve(cwd, request.file)),
      dsc_operation: operation === 'set' ? 'apply' : operation,
      dsc_options: options.map(literal),
      ...(scopeOptions.length > 0 && { dsc_scope_options: scopeOptions.map(literal) }),
      ...otherVars,
      // Hash the engine when the play runs, because the playbook may be used with a later version.
      dsc_engine_name: "engine-{{ lookup('ansible.builtin.file', dsc_engine, rstrip=false) | hash('sha256') }}.cjs",
    },
    tasks: [...(scopeOptions.length > 0 ? [selection] : []), ...tasks, reportTask],
  };
  return HEADING + formatPlaybook(play);
}
