import { expect, test } from 'vitest';
import type { LayerRules } from '../../scopes/check-layer';
import { languageOf } from './by-file';

const layerRules: LayerRules = {
  declared: new Map([
    ['enableWaf', { type: 'bool' }],
    ['level', { type: 'string', allowedValues: ['info', 'debug'] }],
    ['token', { type: 'secureString' }],
  ]),
};
const inputOf = (file: string, text: string) => ({ source: { file, text }, types: [], layerRules });

async function labelsAtEnd(file: string, text: string) {
  const completions = await languageOf({ file, text }).completionsAt?.(inputOf(file, text), text.length);
  return completions?.map(({ label }) => label);
}

test.for([
  ['Default/parameters.yaml', 'token: a\n', ['enableWaf', 'level']],
  ['production.yaml', 'parameters:\n  level: ', ['info', 'debug']],
  ['web.parameters.yaml', 'parameters:\n  level: {value: info}\n  enableWaf:\n    ', ['value']],
  ['dsc-console.yaml', 'scopes: [Ring]\nnodes:\n  a:\n    ', ['Ring']],
  ['dsc-console.yaml', 'scopes: [Ring]\nnodes:\n  a: {Ring: early}\n  b:\n    Ring: e', ['early']],
] as const)('%s completes after %j', async ([file, text, labels]) => {
  expect(await labelsAtEnd(file, text)).toEqual(labels);
});

test('a misspelt flag has a fix, and a secure value is kept out of recovery', async () => {
  const input = inputOf('parameters.yaml', 'enablewaf: true\nlevel: info\ntoken: hunter2');
  const language = languageOf(input.source);
  expect((await language.analyze(input)).diagnostics).toMatchObject([
    { fix: { title: "Change to 'enableWaf'" } },
    { code: 'plain-secret' },
  ]);
  const secrets = (await language.secretsIn?.(input))?.map(({ start, end }) => input.source.text.slice(start, end));
  expect(secrets).toEqual(['true', 'hunter2']);
});
