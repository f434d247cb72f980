import { isAbsolute, resolve, sep } from 'node:path';
import { builtInNamed } from '#resources/built-ins';
import { bindDocument } from '#shared/document/bind';
import { groupKindOf, type Document } from '#shared/document/document';
import { DiagnosticCollector, evaluateAt } from '#shared/document/evaluate-at';
import {
  evaluateProperties,
  expandInstance,
  isEnabled,
  newBudget,
  type ExpandedInstance,
  type InstanceBudget,
} from '#shared/document/expand';
import { errorAt, within } from '#shared/document/origin';
import type { SuppliedParameters } from '#shared/document/parameter-source';
import { readDocument } from '#shared/document/read';
import { isExpression } from '#shared/expression/parse';
import type { Machine } from '#shared/expression/scope';
import { isPastLimit } from '#shared/problem/diagnostic';
import { Failure } from '#shared/problem/failure';
import { unwrapSecret, visitLeaves, type Value } from '#shared/value/value';
import type { Catalog } from '../../engine/catalog/catalog';
import type { Context } from '../../engine/context';
import { peekAtIncludes, readChild, TOP_LEVEL, type Nesting } from '../../engine/run/child';

/**
 * Goes through a document as one node will, to find the files that it includes or copies, and to have the machine asked
 * for each secret that it uses. Faults short of a limit are passed over: the node meets them again, and reports them
 * in their place.
 */
export class NeedsFinder {
  /** Absolute paths on this machine. */
  readonly files = new Set<string>();
  readonly #ignored = new DiagnosticCollector();
  readonly #budget: InstanceBudget;
  readonly #context: Context;

  constructor(
    private readonly folder: string,
    private readonly machine: Machine,
    private readonly catalog: Catalog,
    context: Context,
  ) {
    this.#context = { ...context, env: { ...context.env, DSC_CONFIG_ROOT: folder } };
    this.#budget = newBudget(peekAtIncludes(this.#context));
  }

  async visit(document: Document, parameters: SuppliedParameters, nesting: Nesting = TOP_LEVEL): Promise<void> {
    const binding = await bindDocument(document, parameters, this.machine);
    this.#context.secrets.remember([binding.parameters, binding.variables]);
    for (const instance of document.instances) {
      const faults = new DiagnosticCollector();
      const iterations = await expandInstance(instance, binding.scope, this.#budget, faults);
      const excess = faults.diagnostics.filter(isPastLimit);
      if (excess.length > 0) throw new Failure('invalid', excess);
      for (const expanded of iterations) {
        // A node gets nothing for an instance that is surely not its own.
        if ((await this.#ignored.attempt(() => isEnabled(expanded, expanded.scope))) === false) continue;
        await (groupKindOf(instance.type) ? this.#visitGroup(expanded, nesting) : this.#visitResource(expanded));
      }
    }
  }

  async #visitGroup(expanded: ExpandedInstance, nesting: Nesting): Promise<void> {
    const properties = await this.#ignored.attempt(() => evaluateProperties(expanded, expanded.scope));
    const paths = ['configurationFile', 'parametersFile'].map((name) => properties?.get(name));
    if (!paths.map((path) => path === undefined || this.#take(path)).every(Boolean)) return;
    const child = await this.#ignored.attempt(() =>
      readChild(expanded.instance, properties, nesting, this.catalog, this.#context),
    );
    if (child) await this.visit(readDocument(child.origin).document, child.parameters, child.nesting);
  }

  async #visitResource({ instance: { type, origin, properties }, scope }: ExpandedInstance): Promise<void> {
    const at = within(origin, 'properties');
    const evaluate = (written: Value = null) => this.#ignored.attempt(() => evaluateAt(at, written, scope));
    // One at a time, so that an expression that needs the node does not hide a secret in the next.
    const leaves: Value[] = [];
    visitLeaves(properties ?? null, (leaf) => leaves.push(leaf));
    for (const leaf of leaves) if (typeof leaf === 'string' && isExpression(leaf)) await evaluate(leaf);

    const { target, source } = builtInNamed(type)?.pathProperties ?? {};
    if (source !== undefined) this.#take(await evaluate(properties?.get(source)));
    if (target === undefined) return;
    const path = await evaluate(properties?.get(target));
    if (typeof path !== 'string' || /^[/~]/.test(path)) return;
    const message = `The path '${path}' starts at the document's folder, which is on a node only while the run lasts.`;
    throw new Failure('invalid', [
      errorAt(within(at, target), 'relative-path', message, "Use an absolute path, or one that starts with '~'."),
    ]);
  }

  /** Tells whether the path is one of this machine's. An absolute one is the node's, unless it is in our folder. */
  #take(value: Value | undefined): boolean {
    const path = unwrapSecret(value ?? null);
    if (typeof path !== 'string' || path.startsWith('~')) return false;
    if (isAbsolute(path) && !path.startsWith(this.folder + sep)) return false;
    this.files.add(resolve(this.folder, path));
    return true;
  }
}
