import { describe, expect, test } from 'vitest';
import { inputOf, yamlDocument } from '#testing/authoring';
import { applyEdits } from '../../text/edit/text-edits';
import { completionsAt } from './complete';
import { signatureAt } from './signature';

/** `¦` marks the cursor. */
const at = (text) => [inputOf(text.replace('¦', '')), text.indexOf('¦')];
const labels = async (text) => (await completionsAt(...at(text))).map(({ label }) => label);

async function accept(text, label) {
  const { range, snippet } = (await completionsAt(...at(text))).find((item) => item.label === label);
  return applyEdits(text.replace('¦', ''), [{ range, text: snippet }]);
}

const inSite = (lines) =>
  yamlDocument(`
    parameters:
      stage: { type: string }
    variables:
      site: { root: /srv, owner: www }
    functions:
      - namespace: calc
        members: { twice: { parameters: [{ name: n, type: int }], output: { type: int, value: '[add(1, 1)]' } } }
    resources:
      - name: first one
        type: Web/Site
      - name: second
        ${lines}
        type: Web/Site
      - { name: last, type: Web/Pool }`);
const inProperties = (line) => inSite(`properties:\n          ${line}`);
const inJson = (members) => `{\n  "resources": [\n    {\n      ${members}\n      "type": "Web/Site"\n    }\n  ]\n}`;

describe('keys', () => {
  test("an empty text is offered the document's own, the required ones first", async () => {
    expect((await labels('¦')).slice(0, 3)).toEqual(['$schema', 'resources', 'contentVersion']);
    expect(await labels('{¦}')).toContain('resources');
    expect(await labels('parameters:\n  port:\n    type: int\n    ¦')).toContain('minValue');
  });

  test('properties come from the type, less those that are there', async () => {
    expect(await labels(inProperties('port: 1\n          ¦'))).toEqual([
      'host',
      'state',
      'secure',
      'password',
      'limits',
      'methods',
    ]);
    expect(await labels(inProperties('limits:\n            ra¦'))).toEqual(['rate']);
    expect(await labels(inSite('requireVersion: =0.9.0\n        properties: { ¦ }'))).toEqual(['url']);
  });

  test.each([
    [inProperties('ho¦'), 'host', '  host: $0\n'],
    [inProperties('p¦ort: 1'), 'password', '  password: 1\n'],
    [inProperties('¦'), 'methods', 'methods:\n  - $0\n'],
    ['resources:\n  - ¦\n', 'copy', '- copy:\n    $0\n'],
    [inSite('prop¦'), 'properties', 'properties:\n  host: $1\n'],
    [inJson('"properties": { "ho¦" },'), 'host', '{ "host": "$0" },'],
    [inJson('"properties": { "port": 1, ¦ },'), 'limits', '1, "limits": {$0} },'],
    [inJson('"prop¦'), 'properties', '"properties": { "host": "$1" }\n'],
  ])('a key is written with its snippet (%#)', async (text, label, expected) => {
    expect(await accept(text, label)).toContain(expected);
  });

  test('they are offered inside a group, an adapter and inline included text', async () => {
    const child = (indent) =>
      'resources:\n  - type: Web/Site\n    properties:\n      ¦\n'.replace(/^(?=.)/gm, ' '.repeat(indent));
    const holder = (type) => `resources:\n  - type: ${type}\n    properties:\n`;
    expect(await labels(holder('Microsoft.DSC/Group') + child(6))).toContain('host');
    expect(await labels(holder('Shell/Adapter') + child(6).replace('Web/Site', 'Shell/Task'))).toEqual(['Command']);
    expect(await labels(`${holder('Microsoft.DSC/Include')}      configurationContent: |\n${child(8)}`)).toContain(
      'host',
    );
    expect(await labels(`${holder('Microsoft.DSC/Include')}      ¦`)).toContain('configurationFile');
    expect(await labels(`${holder('Shell/Adapter')}      resources:\n        - type: ¦`)).toEqual(['Shell/Task']);
  });
});

test.each([
  [inProperties('state: ¦'), ['started', 'stopped']],
  [inProperties('secure: t¦'), ['true', 'false']],
  [inProperties('methods:\n            - ¦'), ['GET', 'POST']],
  [inSite('requireVersion: ¦'), ['^1.2.0', '=1.2.0', '^0.9.0', '=0.9.0']],
  [inSite('dependsOn:\n          - ¦'), ['first one', 'last']],
  [inSite('dependsOn: [last, ¦]'), ['first one']],
  [inJson('"properties": { "state": "¦" },'), ['started', 'stopped']],
  [inJson('"properties": { "secure": ¦ },'), ['true', 'false']],
  [inProperties(`host: "[parameters('¦`), ['stage']],
  [inProperties(`host: '[variables(''¦'')]'`), ['site']],
  [inProperties(`host: "[variables('site').¦]"`), ['root', 'owner']],
  [inProperties(`host: "[context().os.fa¦]"`), ['family', 'version', 'edition', 'codename', 'bitness', 'architecture']],
  [inProperties(`host: "[resourceId('¦')]"`), ['Web/Site', 'Web/Pool']],
  [inProperties(`host: "[resourceId('Web/Site', '¦')]"`), ['first one']],
  [inProperties(`host: "[string(reference(resourceId('Web/Site', 'first one')).limits.¦"`), ['rate']],
  [inProperties(`host: >-\n            [map(range(0, 1),\n            lambda('n', lambdaVariables('¦`), ['n']],
  [inSite('metadata: { note: "[¦" }'), []],
  [inSite('# ¦'), []],
])('values and names are offered where they fit (%#)', async (text, expected) => {
  expect(await labels(text)).toEqual(expected);
});

test.each([
  ['resources:\n  - type: Web/S¦x\n', 'Web/Site', 'type: Web/Site\n'],
  ['{"resources": [{"type": ¦}]}', 'Web/Site', '"type": "Web/Site"}'],
  [inSite('dependsOn:\n          - la¦'), 'last', `- "[resourceId('Web/Pool', 'last')]"\n`],
  [inSite(`dependsOn: ['¦']`), 'last', `['[resourceId(''Web/Pool'', ''last'')]']`],
  [inProperties('host: "[concat(par¦)]"'), 'parameters', `concat(parameters('$0'))`],
  [inProperties(`host: '[¦]'`), 'variables', `'[variables(''$0'')]'`],
  [inProperties('host: "[calc.¦]"'), 'calc.twice', '"[calc.twice($0)]"'],
  [inProperties(`host: "[toU¦pper('a')]"`), 'toLower', `"[toLower('a')]"`],
])('a choice is quoted and escaped to suit its position (%#)', async (text, label, expected) => {
  expect(await accept(text, label)).toContain(expected);
});

test('signature help follows the argument that is being typed', async () => {
  const signature = (expression) => signatureAt(...at(inProperties(`host: "${expression}`)));
  expect(await signature("[substring(concat('a,', 'b'), ¦")).toMatchObject({
    help: { title: 'substring(text, start, [count]): string' },
    active: 1,
  });
  expect((await signature("[format('', 1, 2, 3¦")).active).toBe(1);
  expect((await signature('[calc.twice(¦')).parameters).toEqual([{ label: 'n', type: 'int' }]);
  expect(await signature('[true()¦]"')).toBeUndefined();
});
