import { randomUUID } from 'node:crypto';
import { summarize } from '#shared/problem/diagnostic';
import type { InstanceResult } from '#shared/run/events';
import { formatJson } from '#shared/value/json';
import { toMap } from '#shared/value/plain';
import type { ProgressDisplay } from './progress';
import { printable } from './style';
import type { Trace } from './trace';

const failureOf = ({ exitCode, problems }: Pick<InstanceResult, 'exitCode' | 'problems'>) =>
  exitCode === undefined ? undefined : { message: problems.map(summarize).join('\n'), exitCode };

/** A line of JSON for each step, in the form that callers of Microsoft's `dsc` read. */
export function progressLines(trace: Trace): ProgressDisplay {
  const id = randomUUID();
  return {
    show({ activity, total, completed, instance, outcome }) {
      const line = toMap({
        id,
        activity,
        totalItems: total,
        completedItems: completed,
        resourceName: instance.name,
        resourceType: instance.type,
        result: outcome?.result,
        failure: outcome && failureOf(outcome),
      });
      trace.writeLine(printable(formatJson(line)));
    },
  };
}
