import { expect, test } from 'vitest';
import { inputOf, SAMPLE_TYPES, yamlDocument } from '#testing/authoring';
import { toMap } from '../value/plain';
import { LOST_SECRET, restoreDraft } from './draft';
import { withoutSecrets } from './without-secrets';

const LOCK = {
  entry: { ...SAMPLE_TYPES[0].entry, type: 'Door/Lock' },
  schema: toMap({ properties: { pin: { 'x-sensitive': true } } }),
};

const TEXT = yamlDocument(`
  parameters:
    login: { type: secureString, defaultValue: hush-1 }
  resources:
    - name: front
      type: Door/Lock
      properties:
        # pin: hush-2
        pin: |
          hush-3
          hush-4
        label: visible
    - name: elsewhere
      type: Not/Installed
      properties:
        AdminPassword: 'hush-5'
        token: "[parameters('login')]"
`);

const kept = (text, savedText = '') => withoutSecrets({ ...inputOf(text), types: [LOCK] }, savedText);

test.each([
  ['a sound text', TEXT],
  ['a text with an open quote above them', TEXT.replace('parameters:', 'note: "half typed\nparameters:')],
  [
    'a text with Windows line ends and a wrong indent',
    TEXT.replace('    type: Door', '  type: Door').replaceAll('\n', '\r\n'),
  ],
])('no secret of %s is kept, and the rest is', async (_, text) => {
  const draft = await kept(text);
  expect(draft.text).not.toContain('hush');
  expect(draft.text).toMatch(/label: visible.*token: "\[parameters\('login'\)\]"/s);
});

test('what an include gives to a secure parameter is not kept', async () => {
  const text = yamlDocument(`
    resources:
      - type: Microsoft.DSC/Include
        properties:
          configurationContent: '{ parameters: { login: { type: secureString } }, resources: [] }'
          parametersContent: { parameters: { login: hush } }`);
  expect((await kept(text)).text).toBe(text.replace('hush', ''));
});

test('secrets come back from the saved file, and a new one is reported and marked', async () => {
  const edited = TEXT.replace('visible', 'edited').replace('hush-5', 'hush-new');
  expect(restoreDraft(await kept(edited, TEXT), TEXT)).toEqual({
    text: edited.replace("'hush-new'", LOST_SECRET),
    lostLines: [16],
  });
});
