import type { Plugin } from 'rolldown';
import { Visitor } from 'rolldown/utils';

/** A first member that changes nothing. */
const LEAD = '__proto__: Object.prototype, ';

/**
 * Node 20 makes `{ ...a, b }` by cloning `a`, and then gives each such object a hidden class of its own, which only a
 * full collection frees. That is a third of the memory of a large run. An object that starts otherwise is not cloned.
 */
export const plainSpreads: Plugin = {
  name: 'plain-spreads',
  renderChunk(code) {
    const starts: number[] = [];
    new Visitor({
      ObjectExpression({ properties: [first, second] }) {
        if (first?.type === 'SpreadElement' && second) starts.push(first.start);
      },
    }).visit(this.parse(code));
    return [0, ...starts].map((start, index) => code.slice(start, starts[index])).join(LEAD);
  },
};
