import { expect, test } from 'vitest';
import { functionListingModel, listFunctions } from './function-list';

const names = (filter) => listFunctions(filter).map(({ name }) => name);

test('all 83 functions are listed, by their categories and then by name', () => {
  const all = listFunctions().map((listing) => functionListingModel.parse(listing));
  expect(all).toHaveLength(83);
  expect(names({}).slice(0, 7)).toEqual([
    'array',
    'createArray',
    'range',
    'tryIndexFromEnd',
    'filter',
    'map',
    'intersection',
  ]);
});

test('a listing gives the counts and the types of the arguments', () => {
  expect(listFunctions({ name: 'format' })[0]).toMatchObject({
    syntax: 'format(template, ...values)',
    minArgs: 2n,
    maxArgs: 18446744073709551615n,
    acceptedArgOrderedTypes: [['string']],
    remainingArgAcceptedTypes: ['boolean', 'number', 'string'],
  });
});

test('filters ignore case, take wildcards, and must all hold', () => {
  expect(names({ name: 'TO???ER' })).toEqual(['toLower', 'toUpper']);
  expect(names({ categories: ['object', 'string'] })).toEqual(['contains', 'empty', 'length']);
  expect(names({ name: 'base*', description: 'DECODES * string' })).toEqual(['base64ToString']);
});
