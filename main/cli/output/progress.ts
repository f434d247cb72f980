import type { InstanceResult, Operation, PlannedInstance, RunEvent } from '#shared/run/events';
import type { ProgressDisplay } from './progress-displays';
import type { Trace } from './trace';

export const PROGRESS_FORMATS = ['default', 'none', 'json'] as const;
export type ProgressFormat = (typeof PROGRESS_FORMATS)[number];

const VERBS: Record<Operation, string> = { get: 'Get', test: 'Test', preview: 'Plan', set: 'Set', export: 'Export' };

export async function openProgress(
  trace: Trace,
  format: ProgressFormat = 'default',
): Promise<ProgressDisplay | undefined> {
  if (format === 'json') return (await import('./progress-displays')).progressLines(trace);
  if (format === 'default' && trace.writer.canRedraw) return (await import('./progress-displays')).progressBar(trace);
  return undefined;
}

/** Returns a listener that shows the messages and the progress of one run on standard error. */
export async function followRun(trace: Trace, format?: ProgressFormat): Promise<(event: RunEvent) => void> {
  const display = await openProgress(trace, format);
  const topLevel = new Map<string, PlannedInstance>();
  let [verb, completed] = ['', 0];

  const show = (key: string, outcome?: InstanceResult): void => {
    const instance = topLevel.get(key);
    if (!instance || outcome?.state === 'blocked') return;
    if (outcome) completed++;
    display?.show({ activity: `${verb} '${instance.name}'`, total: topLevel.size, completed, instance, outcome });
  };

  return (event) => {
    switch (event.kind) {
      case 'waiting':
        trace.log('warn', event.reason);
        break;
      case 'started':
        // Programs that read the progress of Microsoft's `dsc` know a what-if as a set.
        verb = VERBS[format === 'json' && event.operation === 'preview' ? 'set' : event.operation];
        break;
      case 'planned':
        for (const instance of event.instances) if (instance.parent === undefined) topLevel.set(instance.key, instance);
        break;
      case 'message':
        trace.log(event.level, event.text);
        break;
      case 'instanceStarted':
        show(event.key);
        break;
      case 'instanceFinished':
        show(event.key, event.outcome);
        break;
      case 'finished':
        display?.close?.();
    }
  };
}
