import { placeAt, within } from '../../../document/origin';
import { literalText } from '../../../expression/ast';
import type { Diagnostic } from '../../../problem/diagnostic';
import { fixOf, removeEntry } from '../edits';
import type { AnalysisUnit } from '../unit';

/** Warns of unused parameters. Skipped if an invalid expression or a computed name might read any of them. */
export function parameterProblems({ document, expressions }: AnalysisUnit): Diagnostic[] {
  const readers = expressions.filter(({ stage }) => stage !== 'function');
  const calls = readers.flatMap((location) => location.calls).filter(({ name }) => name === 'parameters');
  const used = new Set(calls.map(({ args }) => literalText(args[0])));
  if (used.has(undefined) || readers.some(({ parseError }) => parseError)) return [];
  return [...document.parameters.keys()]
    .filter((name) => !used.has(name))
    .map((name) => {
      const origin = within(document.origin, 'parameters', name);
      return {
        severity: 'warning',
        code: 'unused-parameter',
        message: `The parameter '${name}' is never used.`,
        place: placeAt(origin, 'key'),
        fix: fixOf(`Remove '${name}'`, removeEntry(origin)),
      };
    });
}
