import { callsIn, type CallNode } from '../expression/ast';
import { ExpressionError } from '../expression/error';
import { evaluateNode } from '../expression/evaluate';
import { isExpression, parseStatement } from '../expression/parse';
import { nameInId, normalId, resourceId } from '../expression/resource-id';
import type { Scope } from '../expression/scope';
import { Failure } from '../problem/failure';
import { nearestName } from '../problem/suggest';
import { isSecret, unwrapSecret, visitLeaves, type Value } from '../value/value';
import type { Instance } from './document';
import { evaluateAt, wrongKind, type DiagnosticCollector } from './evaluate-at';
import type { ExpandedInstance } from './expand';
import { errorAt, within, type Origin } from './origin';

export interface Dependency {
  readonly on: ExpandedInstance;
  /** From an entry of `dependsOn`, the previous batch of a serial loop, or a `reference()` or `stateChanged()` call. */
  readonly kind: 'written' | 'serial' | 'implied';
  /** The entry of `dependsOn`, if `kind` is `written`. */
  readonly origin?: Origin;
}

export interface Needs {
  readonly dependencies: readonly Dependency[];
  /** The instance reads results that cannot be identified before the run, so it waits for all earlier instances. */
  readonly isBarrier: boolean;
}

const READS_RESULTS = new Set(['reference', 'stateChanged', 'restartRequired']);

/** Each suggestion scans all names, and a wrong entry in a loop fails once for every iteration. */
const MAX_SUGGESTIONS = 100;

/**
 * The calls that read other instances' results, directly or through a user function, in order of appearance. Syntax
 * errors are ignored here, and reported when the instance runs.
 */
export function resultCalls(written: Value, functions?: Scope['functions']): CallNode[] {
  const readsResults = ({ name }: CallNode): boolean =>
    READS_RESULTS.has(name) || resultCalls(functions?.get(name)?.output.value ?? null).length > 0;
  const calls: CallNode[] = [];
  visitLeaves(written, (text) => {
    if (typeof text !== 'string' || !isExpression(text)) return;
    try {
      const statement = parseStatement(text);
      if (statement.kind === 'expression') calls.push(...callsIn(statement.root).filter(readsResults));
    } catch (error) {
      if (!(error instanceof ExpressionError)) throw error;
    }
  });
  return calls;
}

async function evaluateTargetId(
  { name, args: [argument] }: CallNode,
  expanded: ExpandedInstance,
): Promise<string | undefined> {
  if ((name !== 'reference' && name !== 'stateChanged') || !argument) return undefined;
  try {
    const id = unwrapSecret(await evaluateNode(argument, expanded.scope));
    return typeof id === 'string' ? id : undefined;
  } catch (error) {
    if (error instanceof ExpressionError || error instanceof Failure) return undefined;
    throw error;
  }
}

function append<Item>(lists: Map<string, Item[]>, key: string, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

/** Resolves the dependencies between the instances of one document. */
export class DependencyFinder {
  private readonly byId = new Map<string, ExpandedInstance[]>();
  private readonly byName = new Map<string, ExpandedInstance[]>();
  private readonly bySymbol = new Map<string, ExpandedInstance[]>();
  private unknownCount = 0;

  constructor(
    instances: readonly ExpandedInstance[],
    private readonly collector: DiagnosticCollector,
  ) {
    for (const expanded of instances) {
      append(this.byId, expanded.id, expanded);
      append(this.byName, nameInId(expanded.id), expanded);
      if (expanded.instance.symbol !== undefined) append(this.bySymbol, expanded.instance.symbol, expanded);
    }
  }

  /** `calls` are the instance's `resultCalls`, which are the same for every iteration of a loop. */
  async needsOf(
    expanded: ExpandedInstance,
    dependsOn: Instance['dependsOn'],
    calls: readonly CallNode[],
  ): Promise<Needs> {
    const dependencies: Dependency[] = [];
    for (const [index, entry] of dependsOn?.entries() ?? []) {
      const origin = within(expanded.instance.origin, 'dependsOn', index);
      const targets = await this.collector.attempt(async () =>
        this.resolveEntry(await evaluateAt(origin, entry, expanded.scope), origin),
      );
      for (const on of targets ?? []) dependencies.push({ on, kind: 'written', origin });
    }
    for (const on of expanded.previousBatch) dependencies.push({ on, kind: 'serial' });
    let isBarrier = false;
    for (const call of calls) {
      const id = await evaluateTargetId(call, expanded);
      if (id === undefined) isBarrier = true;
      else for (const on of this.byId.get(normalId(id)) ?? []) dependencies.push({ on, kind: 'implied' });
    }
    return { dependencies, isBarrier };
  }

  private resolveEntry(value: Value, origin: Origin): readonly ExpandedInstance[] {
    const entry = unwrapSecret(value);
    if (typeof entry !== 'string') throw wrongKind(origin, 'A dependency', 'a string', value);
    const exact = this.byId.get(normalId(entry)) ?? this.bySymbol.get(entry);
    if (exact) return exact;
    const [only, other] = this.byName.get(entry) ?? [];
    const shown = isSecret(value) ? value.shown : entry;
    if (!only) throw this.unknownDependency(shown, origin);
    if (!other) return [only];
    const hint = `Name its type too: [resourceId('${only.instance.type}', '${shown}')]`;
    throw new Failure('invalid', [
      errorAt(origin, 'ambiguous-dependency', `More than one instance has the name '${shown}'.`, hint),
    ]);
  }

  private unknownDependency(entry: string, origin: Origin): Failure {
    const isId = /^[\w.]+\/\w+:/.test(entry);
    const name = isId ? nameInId(entry) : entry;
    const candidates = ++this.unknownCount > MAX_SUGGESTIONS ? [] : this.byName.keys();
    const nearest = (this.byName.get(name) ?? this.byName.get(nearestName(name, candidates) ?? name))?.[0];
    const wanted = isId ? `${entry.slice(0, entry.indexOf(':'))} named '${name}'` : `named '${name}'`;
    const hint =
      nearest &&
      `Did you mean '${nearest.name}'${isId ? ` (${resourceId(nearest.instance.type, nearest.name)})` : ''}?`;
    const message = `The dependency does not exist: there is no instance ${isId ? 'of ' : ''}${wanted}.`;
    return new Failure('invalid', [errorAt(origin, 'unknown-dependency', message, hint)]);
  }
}
