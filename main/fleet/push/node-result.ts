import { z } from 'zod';
import { linesOf } from '#platform/output';
import { reportOfRun, reportWithoutRun, type NodeReport, type ReportHead } from '#shared/fleet/report';
import { errorDiagnostic } from '#shared/problem/failure';
import { runEventModel } from '#shared/run/event-model';
import { tryParseJson } from '#shared/value/json';
import type { KnownSecrets } from '#shared/value/known-secrets';
import { looseModel, numeric } from '#shared/value/model';
import { PROBE_EXIT } from './node-tasks';

// A node's result comes back inside Ansible's ordinary output, as one word of base64. That needs no plugin, looks the
// same in every version, and cannot be taken for a template.

const MARK = 'dsc-console-answer:';
const RESULT_LINE = new RegExp(`^\\s*"?msg"?: "?${MARK}([\\w+/=]+)`);

const text = z.string().catch('');
const nodeResultModel = looseModel({
  node: z.string(),
  unreachable: z.boolean().catch(false),
  rc: numeric(z.int()).optional().catch(undefined),
  stdout: text,
  stderr: text,
  msg: text,
  module_stdout: text,
  module_stderr: text,
});
export type NodeResult = z.output<typeof nodeResultModel>;

/** Only these fields are passed on: the whole result may repeat the task's arguments. */
export function resultTask(outcome: string): object {
  const fields = Object.keys(nodeResultModel.out.shape).map(
    (name) => `'${name}': ${name === 'node' ? 'inventory_hostname' : `${outcome}.${name} | default(none)`}`,
  );
  return {
    name: 'Answer',
    'ansible.builtin.debug': { msg: `${MARK}{{ { ${fields.join(', ')} } | to_json | b64encode }}` },
  };
}

export function parseNodeResult(line: string): NodeResult | undefined {
  const [, base64] = RESULT_LINE.exec(line) ?? [];
  return base64 ? nodeResultModel.safeParse(tryParseJson(Buffer.from(base64, 'base64').toString())).data : undefined;
}

const PROBE_HINTS = new Map<number | undefined, { code: string; hint: string }>([
  [
    PROBE_EXIT.noNode,
    {
      code: 'no-node',
      hint: "Install it, name it in the host variable dsc_node, or copy one with '--node-runtime PATH'.",
    },
  ],
  [PROBE_EXIT.unsafeFolder, { code: 'no-folder', hint: 'Name another folder in the host variable dsc_cache.' }],
]);

const LINES_QUOTED = 6;

export function reportOfResult(subject: ReportHead, result: NodeResult, secrets: KnownSecrets): NodeReport {
  const events = linesOf(result.stdout).flatMap((line) => runEventModel.safeParse(tryParseJson(line)).data ?? []);
  if (events.length > 0) return reportOfRun(subject, events);

  const quote = (texts: readonly string[], count = LINES_QUOTED): string =>
    secrets.redact(
      linesOf(texts.join('\n'))
        .filter((line) => !/^(Shared c|C)onnection to .* closed/.test(line))
        .slice(-count)
        .join('\n'),
    );
  if (result.unreachable) {
    const cause = errorDiagnostic('unreachable', quote([result.msg]).replace(/^Task failed: /, ''));
    return reportWithoutRun(subject, 'unreachable', [cause]);
  }
  const known = PROBE_HINTS.get(result.rc);
  const output = quote([result.msg, result.module_stdout, result.module_stderr, result.stdout, result.stderr]);
  const cause = known
    ? errorDiagnostic(known.code, quote([result.stdout], 1), known)
    : errorDiagnostic('not-started', `The engine did not start on the node: ${output}`);
  return reportWithoutRun(subject, 'failed', [cause]);
}
