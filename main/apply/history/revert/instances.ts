import { basename, dirname } from 'node:path';
import { asLiteral } from '#shared/expression/literal';
import { escapeLiteral } from '#shared/expression/parse';
import { quoteString } from '#shared/expression/tokens';
import type { InstanceView } from '#shared/run/run-view';
import { REDACTED } from '#shared/value/secret';
import type { Value, ValueMap } from '#shared/value/value';
import type { Undo } from './undo';

/** Lists of ids, by what they wait for or stand for. */
class Lists extends Map<string, string[]> {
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
  /** By the key of an instance of the run: what undoes those that depended on it. */
  readonly #dependents = new Lists();
  readonly #atPath = new Lists();
  readonly #insideFolder = new Lists();

  add(instance: InstanceView, undos: readonly Undo[]): void {
    for (const undo of undos) {
      const { type, properties, fields = [], path } = undo;
      const label = path !== undefined && undos.length > 1 ? `${instance.name}: ${basename(path)}` : instance.name;
      const name = this.#unique(label.replaceAll(REDACTED, '…'));
      const dependsOn = [...new Set([...this.#dependents.of(instance.key), ...this.#neighboursOf(undo)])];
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
      if (path === undefined) continue;
      this.#atPath.add(path, id);
      this.#insideFolder.add(dirname(path), id);
    }
  }

  /** A folder is emptied before it goes, and is there before it is filled. */
  #neighboursOf({ path }: Undo): string[] {
    if (path === undefined) return [];
    return [...this.#insideFolder.of(path), ...this.#atPath.of(path), ...this.#atPath.of(dirname(path))];
  }

  #unique(name: string): string {
    const uses = (this.#names.get(name) ?? 0) + 1;
    this.#names.set(name, uses);
    return uses === 1 ? name : this.#unique(`${name} (${uses})`);
  }
}
