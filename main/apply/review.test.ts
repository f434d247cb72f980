import { existsSync } from 'node:fs';
import { expect } from 'vitest';
import { suppliedFrom } from '#shared/document/parameter-source';
import { toMap } from '#shared/value/plain';
import { shell } from '#testing/processes';
import { documentText, file, group, runIn } from '#testing/run';
import { test } from '#testing/test';
import { newHashKey, reviewedByHash } from './fingerprint';

const planHashing = { key: newHashKey() };
const hashOf = async (folder, document, request = {}) =>
  (await runIn(folder, 'preview', document, { planHashing, ...request })).view.planHash;

function apply(folder, document, planHash, request = {}) {
  const text = typeof document === 'string' ? document : documentText(document);
  const configuration = { document: { file: 'site.yaml', text }, configRoot: folder.root, ...request };
  const reviewed = reviewedByHash(configuration, planHash, planHashing);
  return runIn(folder, 'set', text, { dscCompatible: false, planHashing, reviewed, ...request });
}

const password = (value) => ({ parameters: suppliedFrom(toMap({ password: value })) });
const include = { name: 'part', type: 'Microsoft.DSC/Include', properties: { configurationFile: 'part.yaml' } };
const part = (content) => documentText({ resources: [file('included', content)] });
const SITE = {
  parameters: { password: { type: 'secureString' } },
  resources: [
    file('first', 'one'),
    group('web', [file('motd', 'new')]),
    file('key', "[parameters('password')]"),
    include,
  ],
};

test.for([
  ['the text', () => ({ document: `${documentText(SITE)}# edited\n` })],
  ['a secret parameter', () => ({ request: password('another secret') })],
  ['an included file', (folder) => folder.write('part.yaml', `${part('x')}# edited\n`)],
  ['what a change would overwrite', (folder) => folder.write('motd', 'edited by hand')],
])('a reviewed apply changes nothing once %s differs, and gives the new plan', async ([, change], { folder }) => {
  await folder.write('motd', 'old');
  await folder.write('part.yaml', part('x'));
  const hash = await hashOf(folder, SITE, password('first secret'));
  const { document = SITE, request = password('first secret') } = await change(folder);

  const { view } = await apply(folder, document, hash, request);
  expect(view).toMatchObject({ operation: 'preview', problems: [{ code: 'plan-changed' }], counts: { willChange: 1 } });
  expect(existsSync(folder.path('first'))).toBe(false);

  expect((await apply(folder, document, view.planHash, request)).view.status).toBe('succeeded');
  expect(await folder.read('motd')).toBe('new');
});

test('an included file that changes during the apply still runs as it was reviewed', async ({ folder }) => {
  await folder.write('part.yaml', part('reviewed'));
  await folder.write('other.yaml', part('never seen'));
  const document = { resources: [shell('swap', 'cp other.yaml part.yaml'), include] };
  await apply(folder, document, await hashOf(folder, document));
  expect(await folder.read('included')).toBe('reviewed');
});

test('a default of the current time is applied as it was reviewed', async ({ folder }) => {
  const document = {
    parameters: { now: { type: 'string', defaultValue: '[utcNow()]' } },
    resources: [file('stamp', "[parameters('now')]")],
  };
  const { view } = await runIn(folder, 'preview', document, { planHashing });
  await apply(folder, document, view.planHash);
  expect(await folder.read('stamp')).toBe([...view.instances.values()][0].outcome.desired.get('content'));
});

test('a part of a reviewed plan can be applied', async ({ folder }) => {
  const document = { resources: [file('a', '1'), file('b', '2')] };
  expect((await apply(folder, document, await hashOf(folder, document), { only: ['b'] })).states).toEqual({
    b: 'changed',
  });
});
