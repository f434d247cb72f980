import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { inputOf, yamlDocument } from '#testing/authoring';
import { SEEDED, trickyText } from '#testing/values';
import { applyEdits } from '../../text/edit/text-edits';
import { parseText } from '../../text/parse';
import { formatJson } from '../../value/json';
import { toMap } from '../../value/plain';
import { analyze } from './analyze';

const analyzed = (body, options = {}) => analyze({ ...inputOf(yamlDocument(body)), ...options });
const brief = (text, { severity, code, place: { range } }) =>
  `${severity} ${code} ${text.slice(range.start, range.end).split('\n')[0]}`;

async function problemsIn(body, options) {
  const { diagnostics } = await analyzed(body, options);
  return diagnostics.map((diagnostic) => brief(yamlDocument(body), diagnostic));
}

const site = (properties, rest = '') => `
  resources:
    - name: a
      type: Web/Site
      properties:
        ${properties}${rest}`;

const SOUND = `
  parameters:
    stage: { type: string, defaultValue: test }
    token: { type: secureString }
  variables:
    home: "[envvar('HOME')]"
  resources:
    - name: "[concat('site-', parameters('stage'))]"
      type: web/site
      condition: "[equals(parameters('stage'), 'live')]"
      properties: { host: "[variables('home')]", port: "[add(1, 2)]", password: "[parameters('token')]" }
    - name: "[format('w{0}', copyIndex())]"
      type: Web/Site
      copy: { name: workers, count: 3, mode: serial }
      properties: { host: "[reference(resourceId('Web/Site', 'site-test')).host]" }
    - name: group
      type: Microsoft.DSC/Group
      dependsOn: [w2]
      properties:
        $schema: https://aka.ms/dsc/schemas/v3/config/document.json
        resources:
          - { name: x, type: Web/Site, properties: { host: x } }
          - { name: y, type: Web/Site, properties: { host: y }, dependsOn: [x] }
    - name: shell
      type: Shell/Adapter
      properties:
        resources:
          - { name: task, type: Shell/Task, properties: { Command: '[[ -d x ]]' } }`;

describe('the outline', () => {
  test('shows names, conditions, loops, groups and adapters, and a valid document has no problem', async () => {
    const { outline, diagnostics } = await analyzed(SOUND);
    expect(diagnostics).toEqual([]);
    expect(outline.nodes).toMatchObject([
      { id: 'resources[0]', name: 'site-test', condition: 'off' },
      { loop: { count: 3 } },
      { children: [{ name: 'x' }, { name: 'y' }] },
      { children: [{ name: 'task', path: ['resources', 3, 'properties', 'resources', 0] }] },
    ]);
    expect(outline.edges).toEqual([
      { from: 'resources[0]', to: 'resources[1]', implied: true },
      { from: 'resources[1]', to: 'resources[2]', implied: false },
      { from: 'resources[2].properties.resources[0]', to: 'resources[2].properties.resources[1]', implied: false },
    ]);
  });

  test('follows the supplied parameters', async () => {
    const { outline } = await analyzed(SOUND, { parameters: toMap({ stage: 'live' }) });
    expect(outline.nodes[0]).toMatchObject({ name: 'site-live', condition: 'on' });
  });

  test("takes Bicep's map of instances", async () => {
    const { outline, diagnostics } = await analyzed(`
      languageVersion: '2.0'
      resources:
        first: { type: Web/Site@1.2.0, properties: { host: a } }
        second: { type: Web/Site@0.9.0, properties: { url: b }, dependsOn: [first] }`);
    expect([outline.edges, diagnostics]).toEqual([
      [{ from: 'resources.first', to: 'resources.second', implied: false }],
      [],
    ]);
  });

  test('takes a WinGet 0.2 file, and finds its cycle and its duplicate', async () => {
    const items =
      '[{resource: A/B, id: a, dependsOn: [B]}, {resource: A/C, id: b, dependsOn: [a]}, {resource: D, id: A}]';
    const { outline, diagnostics } = await analyze(
      inputOf(`properties: {configurationVersion: 0.2, resources: ${items}}`),
    );
    expect([outline.nodes.length, outline.edges.length]).toEqual([3, 2]);
    expect(diagnostics.map(({ code }) => code)).toEqual(['legacy-winget', 'cycle', 'duplicate-instance']);
  });

  test('is built for any text, however damaged', async () => {
    const yaml = yamlDocument(SOUND);
    const texts = fc.constantFrom(yaml, formatJson(parseText({ file: '', text: yaml }).value, '  '));
    await fc.assert(
      fc.asyncProperty(texts, fc.nat(1500), fc.nat(40), trickyText, async (whole, start, length, inserted) => {
        const text = whole.slice(0, start) + inserted + whole.slice(start + length);
        const { diagnostics } = await analyze({ ...inputOf(text), portable: true });
        for (const { place } of diagnostics) expect(place.range.start).toBeLessThanOrEqual(text.length);
      }),
      { ...SEEDED, numRuns: 150 },
    );
  });
});

describe('a problem with a quick fix', () => {
  const b = (keys) => `\n    - { type: Web/Site, properties: { host: b }, ${keys} }`;
  const CASES = [
    ['warning unknown-type Web/Sit', site('host: a').replace('Web/Site', 'Web/Sit')],
    ['error unknown-property prot', site('host: a\n        prot: 1')],
    ['error wrong-type "80"', site('host: a\n        port: "80"')],
    ['error wrong-type 10', site('host: 10')],
    ['error not-allowed stoped', site('host: a\n        state: stoped')],
    ['error missing-property properties', site('port: 1 # kept')],
    ['warning missing-property Web/Site', '\n  resources:\n    - name: a\n      type: Web/Site'],
    ['error unknown-function tolower', site(`host: "[tolower(envvar('A'))]"`)],
    ['error unknown-parameter where', site(`host: "[parameters('where')]"`)],
    ['warning unused-parameter spare', `\n  parameters:\n    spare:\n      type: int${site('host: a')}`],
    ['warning literal-secret hunter2', site('host: a\n        password: hunter2')],
    ['error duplicate-instance a', site('host: a', b('name: a'))],
    ['error unknown-dependency A', site('host: a', b('name: b, dependsOn: [A]'))],
    [
      `error unknown-dependency "[resourceId('Web/Site', 'A')]"`,
      site('host: a', b(`name: b, dependsOn: ["[resourceId('Web/Site', 'A')]"]`)),
    ],
    ['error cycle b', site('host: a\n      dependsOn:\n        - b', b('name: b, dependsOn: [a]'))],
  ];

  test.each(CASES)('%s is fixed by it, in YAML with any line ends and in JSON', async (expected, body) => {
    expect(await problemsIn(body)).toEqual([expected]);
    const yaml = yamlDocument(body);
    const { value } = parseText({ file: '', text: yaml });
    for (const text of [yaml, yaml.replaceAll('\n', '\r\n'), formatJson(value, '  '), formatJson(value)]) {
      const [{ fix }] = (await analyze(inputOf(text))).diagnostics;
      const fixed = applyEdits(text, fix.edits);
      expect((await analyze(inputOf(fixed))).diagnostics, fixed).toEqual([]);
      if (text.includes('\r')) expect(fixed).not.toMatch(/[^\r]\n/);
    }
  });
});

test.each([
  [
    'error key-conflict 2',
    site('{ host: a, port: 1 }', '\n    - { name: b, type: Web/Site, properties: { host: a, port: 2 } }'),
  ],
  ['warning deprecated-type Web/Pool', '\n  resources: [{ type: Web/Pool }]'],
  ['warning unknown-version ^2', '\n  resources: [{ type: Web/Site, requireVersion: ^2 }]'],
  ['error argument-count add', site(`host: "[if(true, 'a', add(1))]"`)],
  ["error argument-type envvar('A')", site(`host: "[add(envvar('A'), 1)]"`)],
  ['error argument-value div(1, 0)', site('host: "[div(1, 0)]"')],
  ['error misplaced-function copyIndex()', site('host: "[copyIndex()]"')],
  ['error misplaced-function utcNow()', site('host: "[utcNow()]"')],
  ["error misplaced-function reference('A/B:c')", `\n  variables: { v: "[reference('A/B:c')]" }\n  resources: []`],
  ["error unknown-reference 'A/B:c'", site(`host: "[reference('A/B:c').d]"`)],
  ['error expression-syntax section', site('host: "[section]"')],
  [
    "warning unquoted-expression [envvar('A')]",
    `\n  resources: [{ type: Shell/Adapter, properties: { a: [envvar('A')] } }]`,
  ],
  ["warning constant-condition 'true'", site("host: a\n      condition: 'true'")],
  ['error invalid-value "[add(1, 1)]"', '\n  resources: []\n  outputs: { n: { type: string, value: "[add(1, 1)]" } }'],
  [
    'warning unknown-property command',
    '\n  resources: [{ type: Shell/Adapter, properties: { resources: [{ type: Shell/Task, properties: { command: a } }] } }]',
  ],
])('%s is reported, and nothing else', async (expected, body) => {
  expect(await problemsIn(body)).toEqual([expected]);
});

test.each(["[envvar('A')]", "[concat('a', 'b')]"])(
  '%s without quotes gets a fix that adds them',
  async (expression) => {
    const text = yamlDocument(site(`host: ${expression} # kept`));
    const { fix } = (await analyze(inputOf(text))).diagnostics.find((problem) => problem.fix);
    expect(applyEdits(text, fix.edits)).toBe(text.replace(expression, `"${expression}"`));
  },
);

test('what fails only in an instance that is skipped is no problem', async () => {
  expect(await problemsIn(site('host: "[div(1, 0)]"\n      condition: "[false()]"'))).toEqual([]);
});

test('no problem shows a secret that is written in the document', async () => {
  const { diagnostics } = await analyzed(site('{ host: a, password: hunter2, prot: 1 }'));
  expect(diagnostics).toHaveLength(2);
  expect(JSON.stringify(diagnostics)).not.toContain('hunter2');
});

describe('an Include', () => {
  const include = (properties) =>
    `\n  resources:\n    - type: Microsoft.DSC/Include\n      properties:\n        ${properties}`;
  const invalid = yamlDocument(site('host: a\n        prot: 1'));

  test('has the problems of its inline content placed and fixed in the outer text', async () => {
    const text = yamlDocument(include(`configurationContent: |\n${invalid.replace(/^(?=.)/gm, ' '.repeat(10))}`));
    const [problem] = (await analyze(inputOf(text))).diagnostics;
    expect(applyEdits(text, problem.fix.edits)).toBe(text.replace('prot', 'port'));
  });

  test('asks for its file, and then has the problems of that file', async () => {
    const body = include('configurationFile: child.yaml');
    expect(await analyzed(body)).toMatchObject({ diagnostics: [], wantedIncludes: ['child.yaml'] });
    const { diagnostics } = await analyzed(body, { includes: new Map([['child.yaml', invalid]]) });
    expect(diagnostics).toMatchObject([
      { message: expect.stringContaining('child.yaml:7:7'), place: { file: 'web.dsc.yaml', line: 5 } },
    ]);
  });

  test('may not include itself', async () => {
    const body = include('configurationFile: child.yaml');
    expect(await problemsIn(body, { includes: new Map([['child.yaml', yamlDocument(body)]]) })).toEqual([
      'error invalid-include child.yaml',
    ]);
  });
});

test("what Microsoft's engine would refuse is reported only on request", async () => {
  const body = `
    parameters:
      n: { type: integer, defaultValue: 1 }
    variables:
      early: "[variables('late')]"
      late: ["[parameters('n')]"]
    resources:
      - { name: a, type: Shell/Adapter, properties: { grid: [[1]] }, copy: { name: l, count: 1, mode: serial } }
      - { name: b, type: Shell/Adapter, dependsOn: [a] }`;
  expect(await problemsIn(body)).toEqual([]);
  expect(await problemsIn(body, { portable: true })).toEqual(
    ['integer', "variables('late')", `"[parameters('n')]"`, '[1]', 'serial', 'a'].map(
      (text) => `error not-portable ${text}`,
    ),
  );
});
