import { z } from 'zod';
import { mapSecureValues } from '#shared/run/secure-value';
import { anyValue, strictModel } from '#shared/value/model';
import { once } from '#shared/value/once';
import { markSecret, type Value, type ValueMap } from '#shared/value/value';
import { defineBuiltIn, readInput } from '../kit/define-built-in';

const model = once(() =>
  strictModel({
    output: anyValue.describe('Any value. It comes back as the state.'),
    showSecrets: z.boolean().nullish().describe('Shows the secrets in the output, which are otherwise masked.'),
  }),
);

function stateOf(input: ValueMap | undefined): ValueMap {
  const { output, showSecrets } = readInput(model(), input);
  const state = new Map<string, Value>();
  state.set(
    'output',
    mapSecureValues(output, (content) => (showSecrets ? content : markSecret(content))),
  );
  return typeof showSecrets === 'boolean' ? state.set('showSecrets', showSecrets) : state;
}

export const echo = defineBuiltIn({
  type: 'Microsoft.DSC.Debug/Echo',
  version: '1.0.0',
  description: 'Gives back its input, which shows what an expression comes to.',
  examples: [{ title: 'Say hello', properties: { output: 'Hello' } }],
  exporting: { when: 'never' },
  model,
  operations: { get: {}, set: { return: 'state' }, test: { return: 'stateAndDiff' }, export: {} },
  get: (input) => Promise.resolve(stateOf(input)),
  test: (input) => Promise.resolve({ state: stateOf(input), differing: [], inDesiredState: true }),
  showsSecrets: (input) => input.get('showSecrets') === true,
});
