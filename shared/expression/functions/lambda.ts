import type { Value } from '../../value/value';
import { argumentError } from './argument-error';
import { defineFunction, param } from './definition';

export const lambdaFunctions = [
  defineFunction({
    name: 'map',
    categories: ['array', 'lambda'],
    summary: 'Makes an array of what a lambda gives for each item of another.',
    parameters: [param('items', 'array'), param('transform', 'lambda')],
    returns: 'array',
    examples: { "[map(range(1, 2), lambda('n', format('web-{0}', lambdaVariables('n'))))]": ['web-1', 'web-2'] },
    evaluate: async ([items, transform]) => {
      const results: Value[] = [];
      for (const [index, item] of items.entries()) results.push(await transform(item, index));
      return results;
    },
  }),
  defineFunction({
    name: 'filter',
    categories: ['array', 'lambda'],
    summary: 'Keeps the items of an array for which a lambda gives true.',
    parameters: [param('items', 'array'), param('test', 'lambda')],
    returns: 'array',
    examples: { "[filter(createArray(22, 8080), lambda('port', less(lambdaVariables('port'), 1024)))]": [22] },
    evaluate: async ([items, test]) => {
      const kept: Value[] = [];
      for (const [index, item] of items.entries()) {
        const matches = await test(item, index);
        if (typeof matches !== 'boolean') throw argumentError`needs a boolean from its lambda, but got ${matches}.`;
        if (matches) kept.push(item);
      }
      return kept;
    },
  }),
  defineFunction({
    name: 'lambda',
    categories: ['lambda'],
    summary: 'Names the item, and optionally its index, for a body that is evaluated once for each item.',
    constraints: 'It is the second argument of map or filter: one or two names as string literals, then a call.',
    form: ['item', '[index]', 'body'],
    parameters: [],
    returns: 'lambda',
    examples: { "[map(createArray('a', 'b'), lambda('item', 'index', lambdaVariables('index')))]": [0, 1] },
    // Reached only by a misplaced lambda: `map()` and `filter()` read theirs as syntax and never call it.
    evaluate: () => {
      throw argumentError`can only be the second argument of map() or filter().`.with({ code: 'misplaced-function' });
    },
  }),
  defineFunction({
    name: 'lambdaVariables',
    categories: ['lambda'],
    summary: 'Reads a name of a lambda, from inside its body.',
    parameters: [param('name', 'string')],
    returns: 'array|boolean|null|number|object|string',
    examples: { "[map(range(1, 3), lambda('n', mul(lambdaVariables('n'), 10)))]": [10, 20, 30] },
    evaluate: ([name], { bindings }) => {
      const value = bindings.get(name);
      if (value !== undefined) return value;
      throw argumentError`is not inside a lambda with the name ${name}.`.with({
        code: 'unknown-variable',
        known: bindings.keys(),
      });
    },
  }),
];
