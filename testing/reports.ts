import { reportOfRun, reportWithoutRun, type NodeReport } from '#shared/fleet/report';
import { errorDiagnostic } from '#shared/problem/failure';
import type { InstanceResult, RunEvent } from '#shared/run/events';
import { toMap } from '#shared/value/plain';

const NAMES = ['Site root', 'nginx.conf', 'TLS certificate', 'Log rotation', 'sshd_config', 'Message of the day'];
const ROLES = ['web', 'api', 'db', 'cache'];
const MINUTE = 60_000;

interface Sample extends Partial<NodeReport> {
  readonly instances?: number;
  /** By the index of an instance, the mode that it has in place of the desired one. */
  readonly drift?: Record<number, string>;
  /** The index of an instance that fails. */
  readonly failing?: number;
}

const nameOf = (index: number) => NAMES[index] ?? `conf.d/site-${index}.conf`;

function outcomeOf(index: number, { drift = {}, failing }: Sample): InstanceResult {
  const desired = { path: `/etc/site/${index}.conf`, mode: '0640', content: 'listen 443;\nworkers 4;\n' };
  const common = { seconds: 0.002, desired: toMap(desired), differing: [], restarts: [], problems: [] };
  if (index === failing) {
    const problems = [errorDiagnostic('failed', `Cannot read ${desired.path}: you do not have permission.`)];
    return { ...common, state: 'failed', problems };
  }
  const mode = drift[index];
  if (mode === undefined) return { ...common, state: 'matches', actual: toMap(desired) };
  const actual = toMap({ ...desired, mode, content: 'listen 443;\nworkers 16;\n' });
  return { ...common, state: 'differs', actual, differing: ['mode', 'content'] };
}

/** The report of a test of some files, as a node would send it. */
export function sampleReport(node: string, sample: Sample = {}): NodeReport {
  const { instances: count = 3, drift: _drift, failing, ...fields } = sample;
  const { document = 'site.dsc.yaml', operation = 'test', endedAt = new Date().toISOString() } = fields;
  const subject = { node, scopes: new Map(), document, operation, source: 'agent' as const, startedAt: endedAt };
  if (fields.status === 'unreachable') {
    const cause = errorDiagnostic('unreachable', `ssh: connect to host ${node} port 22: Connection timed out`);
    return { ...reportWithoutRun(subject, 'unreachable', [cause]), ...fields };
  }
  const instances = Array.from({ length: count }, (_, index) => ({
    key: `DscConsole/File:${encodeURIComponent(nameOf(index))}`,
    name: nameOf(index),
    type: 'DscConsole/File',
    file: document,
    path: ['resources', index],
    dependsOn: [],
  }));
  const events: RunEvent[] = [
    { kind: 'started', operation, file: document, startedAt: endedAt },
    { kind: 'planned', instances },
    ...instances.map(({ key }, index) => ({
      kind: 'instanceFinished' as const,
      key,
      outcome: outcomeOf(index, sample),
    })),
    { kind: 'finished', endedAt, status: failing === undefined ? 'succeeded' : 'failed', problems: [], restarts: [] },
  ];
  return { ...reportOfRun(subject, events), ...fields };
}

/** A fleet that is mostly in order, with a few kinds of drift, failures and silent nodes. The same on every call. */
export function* sampleFleet(nodes: number, instances: number): Generator<NodeReport> {
  for (let index = 0; index < nodes; index++) {
    const role = ROLES[index % ROLES.length] ?? '';
    yield sampleReport(`${role}-${String(Math.floor(index / ROLES.length) + 1).padStart(2, '0')}`, {
      instances,
      scopes: new Map([
        ['Environment', index % 3 === 0 ? 'Staging' : 'Production'],
        ['Role', role],
      ]),
      endedAt: new Date(Date.now() - (2 + ((index * 7) % 50)) * MINUTE).toISOString(),
      drift: { ...(index % 7 === 1 && { 1: '0644' }), ...(index % 11 === 2 && { 4: '0666', [instances - 2]: '0600' }) },
      failing: index % 29 === 9 ? 2 : undefined,
      ...(index % 31 === 17 && { status: 'unreachable' }),
    });
  }
}
