import { isExpression } from '../expression/parse';
import type { Scope } from '../expression/scope';
import type { ParsedText } from '../text/parse';
import { bindDocument } from './bind';
import { groupKindOf, holdsDocument, type Instance } from './document';
import { DiagnosticCollector, integerAt } from './evaluate-at';
import { within, type Origin } from './origin';
import { readDocument } from './read';

/**
 * Reads an included file before its Include runs. It has no side effects, and errors are left for the run to report.
 */
export type PeekAtFile = (path: string) => Promise<ParsedText | undefined> | ParsedText | undefined;

export const evaluateCount = async ({ copy, origin }: Instance, scope: Scope): Promise<number> =>
  Math.max(0, await integerAt(within(origin, 'copy', 'count'), copy?.count ?? 1n, scope));

/** Counts the instances that groups and includes are certain to add, without expanding them. */
export class InstanceCounter {
  readonly #files = new Map<string, number>();

  constructor(private readonly peek?: PeekAtFile) {}

  /**
   * The count for one iteration, including itself. It is the same for all: a nested document cannot read `copyIndex()`.
   */
  async sizeOf(instance: Instance): Promise<number> {
    const { type, condition, origin, properties } = instance;
    if (condition !== undefined) return 1;
    if (holdsDocument(instance)) return 1 + (await this.#sizeOfDocument(within(origin, 'properties'), true));
    const path = properties?.get('configurationFile');
    if (groupKindOf(type) !== 'include' || typeof path !== 'string' || isExpression(path)) return 1;
    const keepsDefaults = !properties?.has('parametersFile') && !properties?.has('parametersContent');
    return 1 + (await this.#sizeOfFile(path, keepsDefaults));
  }

  async #sizeOfFile(path: string, keepsDefaults: boolean): Promise<number> {
    const key = `${keepsDefaults} ${path}`;
    const known = this.#files.get(key);
    if (known !== undefined) return known;
    // Ends the recursion for a file that includes itself.
    this.#files.set(key, 0);
    const parsed = await this.peek?.(path);
    const size = parsed ? await this.#sizeOfDocument({ parsed, path: [] }, keepsDefaults) : 0;
    this.#files.set(key, size);
    return size;
  }

  /** A loop whose count is not known yet counts as zero. */
  async #sizeOfDocument(origin: Origin, keepsDefaults: boolean): Promise<number> {
    const { document } = readDocument(origin);
    const needsNames = keepsDefaults && document.instances.some(({ copy }) => copy);
    const scope = needsNames ? (await bindDocument(document, new Map())).scope : {};
    let size = 0;
    for (const child of document.instances) {
      const count = child.copy ? await new DiagnosticCollector().attempt(() => evaluateCount(child, scope)) : 1;
      if (count) size += count * (await this.sizeOf(child));
    }
    return size;
  }
}
