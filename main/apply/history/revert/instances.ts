import { basename, dirname } from 'node:path';
import { asLiteral } from '#shared/expression/literal';
import { escapeLiteral } from '#shared/expression/parse';
import { quoteString } from '#shared/expression/tokens';
import type { RevertInfo } from '#shared/history/records';
import type { InstanceResult } from '#shared/run/events';
import type { InstanceView } from '#shared/run/run-view';
import { REDACTED } from '#shared/value/secret';
import type { Value, ValueMap } from '#shared/value/value';

export interface RevertOptions {
  /** Also take back what someone has changed again since the run. */
  readonly force?: boolean;
  /** It is about to be applied, so a path that is left alone now is left out. A saved document looks at it again. */
  readonly isForNow?: boolean;
}

export interface ChangedInstance extends Pick<InstanceView, 'key' | 'name' | 'type'> {
  readonly outcome: InstanceResult;
  readonly info: RevertInfo;
}

export interface CurrentState {
  readonly state: ValueMap;
  /** The properties that are no longer as the run asked. */
  readonly differing: readonly string[];
}

/** An instance of a revert, before it has a name. Its properties are plain values, not yet escaped. */
export interface RevertStep {
  readonly type: string;
  readonly properties: ValueMap;
  /** Other keys of the instance, as they were written. */
  readonly fields?: ValueMap;
  /** The path on the disk that it removes or puts back. */
  readonly path?: string;
}

/** How one instance of a run is undone. */
export interface RevertPlan {
  /** In the order in which they must run. */
  readonly steps: readonly RevertStep[];
  /** A sentence for each thing that cannot be put back. */
  readonly unrestorable: readonly string[];
  /** A sentence on what someone has changed again since the run. */
  readonly conflict?: string;
}

/** A sentence about the instance of the run that has this key. */
export interface Remark {
  readonly key: string;
  readonly reason: string;
}

/** A revert as it is gathered. Each part has the key of the instance that it undoes. */
export interface RevertParts {
  readonly steps: (RevertStep & { readonly key: string })[];
  readonly unrestorable: Remark[];
  readonly conflicts: Remark[];
}

export const cannotRevert = (reason: string): RevertPlan => ({ steps: [], unrestorable: [reason] });

/** Lists of resource IDs, by instance key or by path. */
class IdLists extends Map<string, string[]> {
  add(key: string, id: string): void {
    const ids = this.get(key) ?? [];
    ids.push(id);
    this.set(key, ids);
  }

  of(key: string): readonly string[] {
    return this.get(key) ?? [];
  }
}

/** Writes the instances of a revert. Each depends only on earlier ones, so there is never a cycle. */
export class RevertInstances {
  readonly written: ValueMap[] = [];
  readonly #names = new Map<string, number>();
  /** By instance key in the original run: the IDs of the steps that undo that instance's dependents. */
  readonly #dependents = new IdLists();
  readonly #atPath = new IdLists();
  readonly #insideFolder = new IdLists();
  readonly #ofInstance = new IdLists();

  /** @param isOneOfSeveral The instance has other steps too, so the name must tell them apart. */
  add(instance: InstanceView, step: RevertStep, isOneOfSeveral: boolean): void {
    const { type, properties, fields = [], path } = step;
    const label = path !== undefined && isOneOfSeveral ? `${instance.name}: ${basename(path)}` : instance.name;
    const name = this.#unique(label.replaceAll(REDACTED, '…'));
    const earlier = path === undefined ? this.#ofInstance.of(instance.key).slice(-1) : this.#neighboursOf(path);
    const dependsOn = [...new Set([...this.#dependents.of(instance.key), ...earlier])];
    this.written.push(
      new Map<string, Value>([
        ['name', escapeLiteral(name)],
        ['type', type],
        ...fields,
        ['properties', asLiteral(properties)],
        ...(dependsOn.length > 0 ? [['dependsOn', dependsOn] as const] : []),
      ]),
    );

    const id = `[resourceId(${quoteString(type)}, ${quoteString(name)})]`;
    for (const key of instance.dependsOn) this.#dependents.add(key, id);
    this.#ofInstance.add(instance.key, id);
    if (path === undefined) return;
    this.#atPath.add(path, id);
    this.#insideFolder.add(dirname(path), id);
  }

  /** Earlier steps that this one must follow: a folder is emptied before removal, and created before its contents. */
  #neighboursOf(path: string): string[] {
    return [...this.#insideFolder.of(path), ...this.#atPath.of(dirname(path))];
  }

  #unique(name: string): string {
    const uses = (this.#names.get(name) ?? 0) + 1;
    this.#names.set(name, uses);
    return uses === 1 ? name : this.#unique(`${name} (${uses})`);
  }
}
