import { argumentError } from './argument-error';
import { defineFunction, lazy, param } from './definition';

const BRANCH = 'string|number|array|object|boolean|null';

export const logicalFunctions = [
  defineFunction({
    name: 'and',
    categories: ['logical'],
    summary: 'Tells whether every argument is true.',
    notes: 'All arguments are evaluated, even after a false one. To guard a call that may fail, use `if`.',
    parameters: [param('first', 'boolean'), param('second', 'boolean')],
    rest: param('more', 'boolean'),
    returns: 'boolean',
    examples: { '[and(true, less(1, 2))]': true, '[and(true, true, false)]': false },
    evaluate: (conditions) => conditions.every(Boolean),
  }),
  defineFunction({
    name: 'or',
    categories: ['logical'],
    summary: 'Tells whether at least one argument is true.',
    notes: 'All arguments are evaluated, even after a true one. To guard a call that may fail, use `if`.',
    parameters: [param('first', 'boolean'), param('second', 'boolean')],
    rest: param('more', 'boolean'),
    returns: 'boolean',
    examples: { '[or(false, less(1, 2))]': true, '[or(false, false)]': false },
    evaluate: (conditions) => conditions.some(Boolean),
  }),
  defineFunction({
    name: 'not',
    categories: ['logical'],
    summary: 'Gives the opposite of a boolean.',
    parameters: [param('value', 'boolean')],
    returns: 'boolean',
    examples: { "[not(empty('web'))]": true },
    evaluate: ([value]) => !value,
  }),
  defineFunction({
    name: 'if',
    categories: ['logical'],
    summary: 'Chooses one of two values by a condition.',
    notes: 'Only the chosen value is evaluated.',
    parameters: [param('condition', 'boolean'), lazy('whenTrue', BRANCH), lazy('whenFalse', BRANCH)],
    returns: BRANCH,
    examples: { "[if(greater(3, 1), 'cluster', 'single')]": 'cluster', '[if(false, div(1, 0), 0)]': 0 },
    evaluate: ([condition, whenTrue, whenFalse]) => (condition ? whenTrue() : whenFalse()),
  }),
  defineFunction({
    name: 'bool',
    categories: ['logical'],
    summary: 'Converts text or an integer to a boolean.',
    notes: 'The text must be `true` or `false`, in any case. Every integer but 0 is true.',
    parameters: [param('value', 'string|integer|boolean')],
    returns: 'boolean',
    examples: { "[bool('True')]": true, '[bool(0)]': false },
    evaluate: ([value]) => {
      if (typeof value !== 'string') return Boolean(value);
      if (!/^(?:true|false)$/i.test(value)) throw argumentError`takes the text 'true' or 'false', not ${value}.`;
      return value.toLowerCase() === 'true';
    },
  }),
  ...[true, false].map((constant) =>
    defineFunction({
      name: String(constant),
      categories: ['logical'],
      summary: `Gives the boolean ${constant}.`,
      notes: `As an argument, the bare word \`${constant}\` does the same.`,
      parameters: [],
      returns: 'boolean',
      examples: { [`[${constant}()]`]: constant },
      evaluate: () => constant,
    }),
  ),
];
