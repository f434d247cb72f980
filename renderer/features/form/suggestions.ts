import { quoteString } from '#shared/expression/tokens';
import type { OutlineNode } from '#shared/language/analysis/outline';
import type { ValueMap } from '#shared/value/value';
import { mapAt } from './subject';

/** What an expression can refer to, in a document with these instances. `own` is the instance that it stands in. */
export function suggestionsFor(document: ValueMap, nodes: readonly OutlineNode[], own?: OutlineNode): string[] {
  const readers = (section: string): string[] =>
    [...mapAt(document, [section]).keys()].map((name) => `${section}(${quoteString(name)})`);
  const states = nodes
    .filter((node) => node !== own && !node.loop)
    .map(({ type, name }) => `reference(resourceId(${quoteString(type)}, ${quoteString(name)})).actualState`);
  return [...(own?.loop ? ['copyIndex()'] : []), ...readers('parameters'), ...readers('variables'), ...states];
}
