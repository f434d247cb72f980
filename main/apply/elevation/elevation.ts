import { isElevated } from '#platform/elevation';
import { fullName, instancesInOrder, isLeaf, type RunView } from '#shared/run/run-view';
import { firstFew } from '#shared/text/words';
import type { Context } from '../../engine/context';
import { entryFor, type Plan } from '../../engine/run/plan';
import type { RunRequest } from '../../engine/run/request';
import { needsElevation, type Elevator } from '../../engine/run/resource-call';
import type { Helper } from './helper';

const NAMES_SHOWN = 10;
const DECLINING: Elevator = { operationsFor: () => Promise.resolve(undefined) };

/** Elevation for one run: at most one prompt and one helper process. The rest of the run is not elevated. */
export class Elevation {
  #helper: Promise<Helper> | undefined;

  constructor(
    private readonly request: Pick<RunRequest, 'elevation' | 'only' | 'onEvent'>,
    private readonly context: Context,
  ) {}

  /** Whether the run may prompt for elevation and is not already elevated. */
  async isWanted(): Promise<boolean> {
    return this.request.elevation === 'ask' && !(await isElevated(this.context));
  }

  /** For a read-only run: the prompt is deferred until an instance needs elevation. */
  async forReading(mayPrompt: boolean): Promise<Elevator | undefined> {
    if (this.request.elevation === undefined || (await isElevated(this.context))) return undefined;
    if (!mayPrompt || this.request.elevation !== 'ask') return DECLINING;
    return { operationsFor: async (call) => (await this.#start()).operationsFor(call) };
  }

  /** Prompts now if the plan lists any instance as needing elevation, and then elevates those and no others. */
  async forApply(plan: Plan, view: RunView): Promise<Elevator | undefined> {
    if (!(await this.isWanted())) return this.forReading(false);
    const { only, onEvent } = this.request;
    const chosen = instancesInOrder(view, only && !plan.only ? only : view.roots);
    const listed = chosen.filter((instance) => isLeaf(instance) && instance.outcome?.needsElevation);
    if (listed.length === 0) return DECLINING;

    const names = firstFew(
      listed.map((instance) => `'${fullName(view, instance)}'`),
      NAMES_SHOWN,
    );
    if (!this.#helper) onEvent?.({ kind: 'waiting', reason: `Waiting for permission to run elevated: ${names}.` });
    const helper = await this.#start();
    return {
      async operationsFor(call) {
        if (!entryFor(plan, call.key)?.needsElevation) return undefined;
        // If the plan could not expand a group, it lists the group instead of its instances.
        return plan.entries.has(call.key) || (await needsElevation(call)) ? helper.operationsFor(call) : undefined;
      },
    };
  }

  async close(): Promise<void> {
    await (await this.#helper?.catch(() => undefined))?.close();
  }

  #start(): Promise<Helper> {
    return (this.#helper ??= import('./start-helper').then(({ startHelper }) => startHelper(this.context)));
  }
}
