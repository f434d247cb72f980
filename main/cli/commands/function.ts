import { categoryTitle, listFunctions, type FunctionListing } from '#shared/expression/function-list';
import { CATEGORIES } from '#shared/expression/functions/definition';
import { toMap } from '#shared/value/plain';
import { listFormat, printList, type Listing } from '../output/list';
import { defineCommand, subcommand, type Command } from '../parsing/command';
import { choice, repeated, text } from '../parsing/options';

const LISTING: Listing<FunctionListing> = {
  dataOf: toMap,
  columns: {
    Category: ({ category }) => category.map(categoryTitle).join(', '),
    Function: ({ name }) => name,
    Syntax: ({ syntax }) => syntax,
    Description: ({ description }) => description,
  },
};

const listCommand = defineCommand({
  details: 'The name and the description ignore case, and take the wildcards * and ?.',
  examples: {
    'Look up one function': 'function list take -o yaml',
    'List those that work on both arrays and strings': 'function list -c array -c string',
  },
  options: {
    name: text('[name]', 'The whole name of a function.'),
    categories: repeated(
      choice('-c, --category <category>', 'Only functions in this category. If repeated, in all of them.', CATEGORIES, {
        ignoreCase: true,
      }),
    ),
    description: text('-d, --description <text>', 'Only functions with this text in their description.'),
    format: listFormat,
  },
  run: ({ format, ...filter }, { stdout }) => printList(stdout, listFunctions(filter), LISTING, format),
});

export const command: Command = {
  commands: {
    list: subcommand('List the built-in functions.', listCommand),
  },
};
