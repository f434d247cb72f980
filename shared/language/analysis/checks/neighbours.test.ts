import { expect, test } from 'vitest';
import { inputOf, yamlDocument } from '#testing/authoring';
import { analyze } from '../analyze';

const site = (properties) => `{ name: shop, type: Web/Site, properties: { ${properties} } }`;
const documentWith = (instance) => yamlDocument(`\nresources:\n- ${instance}`);
const inGroup = (type, instance) => `{ type: Microsoft.DSC/${type}, properties: { resources: [${instance}] } }`;

async function problemsBeside(instance) {
  const input = inputOf(documentWith(site('host: a, port: 80')));
  const folder = [input.source, { file: 'roles/other.yaml', text: documentWith(instance) }];
  return (await analyze({ ...input, folder })).diagnostics;
}

test('a document is warned of another in its folder that wants another value, even in a group', async () => {
  expect(await problemsBeside(inGroup('Group', site('host: a, port: 81')))).toMatchObject([
    { severity: 'warning', code: 'folder-conflict', message: expect.stringMatching(/other.yaml, line 3.*'port'/) },
  ]);
});

test.each([
  ['agrees', site('host: a, port: 80, secure: true')],
  ['has another key', site('host: b, port: 81')],
  ['only asserts', inGroup('Assertion', site('host: a, port: 81'))],
])('a document that %s is no conflict', async (_, instance) => {
  expect(await problemsBeside(instance)).toEqual([]);
});
