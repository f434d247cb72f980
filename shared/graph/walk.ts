export interface Walk<Node> {
  /** A topological order. Of the nodes that are ready, the earliest starts first. */
  readonly order: readonly Node[];
  readonly dependenciesOf: (node: Node) => readonly Node[];
  /** A barrier starts only when every earlier node has ended. */
  readonly isBarrier: (node: Node) => boolean;
  readonly concurrency: number;
  /** Start nothing that comes after a failed node, even if it is independent. */
  readonly stopAtFailure: boolean;
  readonly signal: AbortSignal;
  /** Returns whether the node succeeded. It must not reject. */
  readonly visit: (node: Node) => Promise<boolean>;
  /** Called in place of `visit` for a node that depends, directly or not, on the failed one. */
  readonly block: (node: Node, failed: Node) => void;
}

interface Slot<Node> {
  readonly node: Node;
  readonly position: number;
  readonly dependents: Slot<Node>[];
  awaited: number;
  ended: boolean;
}

/** Keeps the queue sorted with the earliest slot last, so that it can be popped. */
function enqueue<Node>(queue: Slot<Node>[], slot: Slot<Node>): void {
  let [low, high] = [0, queue.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((queue[middle]?.position ?? 0) > slot.position) low = middle + 1;
    else high = middle;
  }
  queue.splice(low, 0, slot);
}

class Walker<Node> {
  private readonly slots: Slot<Node>[];
  private readonly ready: Slot<Node>[];
  private readonly running = new Set<Promise<void>>();
  private firstUnended = 0;
  private firstFailed = Infinity;

  constructor(private readonly walk: Walk<Node>) {
    this.slots = walk.order.map((node, position) => ({ node, position, dependents: [], awaited: 0, ended: false }));
    const slotOf = new Map(this.slots.map((slot) => [slot.node, slot]));
    for (const slot of this.slots) {
      for (const dependency of walk.dependenciesOf(slot.node)) {
        slotOf.get(dependency)?.dependents.push(slot);
        slot.awaited++;
      }
    }
    this.ready = this.slots.filter((slot) => slot.awaited === 0 && !this.waitsAtBarrier(slot)).reverse();
  }

  async run(): Promise<void> {
    this.startReady();
    while (this.running.size > 0) {
      await Promise.race(this.running);
      this.startReady();
    }
  }

  /** The first slot has nothing to wait for. A later barrier is released by `end`. */
  private waitsAtBarrier(slot: Slot<Node>): boolean {
    return slot.position > 0 && this.walk.isBarrier(slot.node);
  }

  private startReady(): void {
    const { concurrency, signal, stopAtFailure, visit } = this.walk;
    while (this.running.size < concurrency && !signal.aborted) {
      const slot = this.ready.pop();
      if (!slot || (stopAtFailure && slot.position > this.firstFailed)) return;
      const visiting: Promise<void> = visit(slot.node).then((succeeded) => {
        this.running.delete(visiting);
        this.end(slot, succeeded);
      });
      this.running.add(visiting);
    }
  }

  private end(slot: Slot<Node>, succeeded: boolean): void {
    slot.ended = true;
    if (succeeded) {
      for (const dependent of slot.dependents) {
        if (--dependent.awaited === 0 && !this.waitsAtBarrier(dependent)) enqueue(this.ready, dependent);
      }
    } else if (!this.walk.signal.aborted) {
      this.firstFailed = Math.min(this.firstFailed, slot.position);
      this.blockDependents(slot);
    }
    if (slot.position !== this.firstUnended) return;
    while (this.slots[this.firstUnended]?.ended) this.firstUnended++;
    const next = this.slots[this.firstUnended];
    if (next && this.waitsAtBarrier(next)) enqueue(this.ready, next);
  }

  private blockDependents(failed: Slot<Node>): void {
    const reached = new Set(failed.dependents);
    for (const slot of reached) {
      if (slot.ended) continue;
      slot.ended = true;
      this.walk.block(slot.node, failed.node);
      for (const dependent of slot.dependents) reached.add(dependent);
    }
  }
}

/** Visits each node as soon as its dependencies have succeeded. After a cancellation it only awaits running nodes. */
export const walkGraph = <Node>(walk: Walk<Node>): Promise<void> => new Walker(walk).run();
