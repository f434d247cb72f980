import { expect } from 'vitest';
import { parse } from 'yaml';
import { cli } from '#testing/cli';
import { documentText, echo } from '#testing/run';
import { test } from '#testing/test';

const OUTER = { parameters: { greeting: { type: 'string', defaultValue: 'hello' } }, variables: { port: 80 } };

const inner = (expression: string, more = {}) => documentText({ ...more, resources: [echo('inner', expression)] });
const group = (text: string) => ({ name: 'g', type: 'Microsoft.DSC/Group', properties: parse(text) as object });
const include = (text: string, more = {}) => ({
  name: 'i',
  type: 'Microsoft.DSC/Include',
  properties: { configurationContent: text, ...more },
});

const GREETING = "[parameters('greeting')]";
const DECLARES = { parameters: { greeting: { type: 'string' } } };

test.for([
  ['a parameter in a group', group(inner(GREETING)), 'A group has its own parameters'],
  ['a variable in a group', group(inner("[variables('port')]")), 'A group has its own variables'],
  ['a name two levels out', group(documentText({ resources: [group(inner(GREETING))] })), 'A group has its own'],
  ['a parameter in an Include', include(inner(GREETING)), "pass its value in the Include's 'parametersContent'"],
  ['a misspelt name of its own', group(inner("[parameters('greting')]", DECLARES)), "Did you mean 'greeting'?"],
] as const)('a run and the analysis both explain %s', async ([, holder, hint], { folder }) => {
  const text = documentText({ ...OUTER, resources: [holder] });
  expect((await cli(folder, ['config', 'get', '-i', text])).stderr).toContain(hint);
  expect((await cli(folder, ['config', 'lint', '-i', text, '-o', 'text'])).stdout).toContain(hint);
});

test('an Include that declares the parameter is told to pass it, and then reads it', async ({ folder }) => {
  const declaring = documentText({ ...OUTER, resources: [include(inner(GREETING, DECLARES))] });
  expect((await cli(folder, ['config', 'get', '-i', declaring])).stderr).toContain("'parametersContent'");
  const passing = include(inner(GREETING, DECLARES), { parametersContent: { greeting: GREETING } });
  const { stdout } = await cli(folder, ['config', 'get', '-i', documentText({ ...OUTER, resources: [passing] })]);
  expect(stdout).toContain('"output":"hello"');
});
