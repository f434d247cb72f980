import { isExpression } from '../../expression/parse';
import { resourceId } from '../../expression/resource-id';
import { quoteString } from '../../expression/tokens';
import type { Inspection } from '../analysis/inspect';
import { unitsIn } from '../analysis/unit';
import type { Placed } from './subjects';

/** `call` is `[resourceId(…)]`, `id` is the result of that call, and `name` is a bare name. */
type Style = 'call' | 'id' | 'name';

const looksLikeId = (entry: string): boolean => /^[\w.]+\/\w+:/.test(entry);

const styleOf = (entry: string): Style => (isExpression(entry) ? 'call' : looksLikeId(entry) ? 'id' : 'name');

/** The most common style in the text. The default is `call`, which Microsoft's engine also accepts. */
function prevailingStyle({ top }: Inspection): Style {
  const used = unitsIn(top)
    .flatMap(({ document }) => document.instances.flatMap(({ dependsOn = [] }) => dependsOn))
    .map(styleOf);
  const count = (style: Style): number => used.filter((each) => each === style).length;
  return (['id', 'name'] as const).reduce<Style>((best, style) => (count(style) > count(best) ? style : best), 'call');
}

/** The entries of `dependsOn` that name an instance: one, or one for each iteration of a loop. */
export function entriesFor(inspection: Inspection, { instance, members, unit }: Placed): string[] {
  const { type, name: written, symbol, copy } = instance;
  const call = (argument: string): string => `[resourceId(${quoteString(type)}, ${argument})]`;
  if (symbol !== undefined) return [symbol];
  // Repeat the name's expression, so that the dependency holds for any parameter values.
  if (!copy && isExpression(written)) return [call(written.trim().slice(1, -1))];
  const style = prevailingStyle(inspection);
  const standsAlone = (name: string): boolean =>
    !/^\s*(?:\[|$)/.test(name) &&
    !looksLikeId(name) &&
    unit.plan.members.filter((member) => member.name === name).length === 1;
  return members.map(({ name }) => {
    if (style === 'id') return resourceId(type, name);
    return style === 'name' && standsAlone(name) ? name : call(quoteString(name));
  });
}
