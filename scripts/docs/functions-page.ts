import { categoryTitle } from '#shared/expression/function-list';
import { CATEGORIES, describeTypes, syntaxOf, type FunctionDefinition } from '#shared/expression/functions/definition';
import { builtInFunctions } from '#shared/expression/functions/registry';
import { formatJson } from '#shared/value/json';
import { toValue } from '#shared/value/plain';

const INTRODUCTION = `# Functions

The built-in functions of [expressions](expressions.md). \`dsc-console function list\` prints them too.
In a signature, \`[name]\` may be left out and \`...name\` may be repeated. Nothing is converted: an argument of another
type is an error.`;

const link = ({ name }: FunctionDefinition): string => `[${name}](#${name.toLowerCase()})`;

function entryOf(definition: FunctionDefinition): string {
  const { name, summary, constraints, notes, parameters, rest, returns, examples, given } = definition;
  const types = [...parameters, ...(rest ? [rest] : [])].map(
    (item) => `- \`${item.name}\`: ${describeTypes(item.types)}`,
  );
  const lines = Object.entries(examples).map(([text, value]) => `${text}\n→ ${formatJson(toValue(value))}`);
  return [
    `## ${name}`,
    `\`${syntaxOf(definition)}\` → ${describeTypes(returns)}`,
    [summary, constraints, notes].filter(Boolean).join(' '),
    types.join('\n'),
    given === undefined ? '' : `${given}:`,
    ['```text', ...lines, '```'].join('\n'),
  ].join('\n\n');
}

export function functionsPage(): string {
  const all = [...builtInFunctions.values()].sort((a, b) => a.name.localeCompare(b.name, 'en'));
  const index = CATEGORIES.map((category) => {
    const members = all.filter(({ categories }) => categories.includes(category));
    return `- **${categoryTitle(category)}**: ${members.map(link).join(', ')}`;
  });
  return [INTRODUCTION, index.join('\n'), ...all.map(entryOf)].join('\n\n');
}
