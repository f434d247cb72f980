import { describe, expect, test } from 'vitest';
import { inputOf, yamlDocument } from '#testing/authoring';
import { applyEdits } from '../../text/edit/text-edits';
import { toMap } from '../../value/plain';
import { analyze } from '../analysis/analyze';
import { inspect } from '../analysis/inspect';
import { hoverAt } from './hover';
import { definitionAt, referencesAt } from './navigation';
import { renameAt } from './rename';
import { expressionTokens } from './semantic-tokens';

const TEXT = yamlDocument(`
  parameters:
    stage: { type: string, defaultValue: test, description: Where it runs. }
    token: { type: secureString }
  variables:
    domain: '[concat(parameters(''stage''), ''.example'')]'
  resources:
    - name: front
      type: Web/Site
      properties:
        host: "[variables('domain')]"
        port: "[length(parameters('token'))]"
        password: "[toUpper(parameters('stage'))]"
    - name: back
      type: Web/Site
      dependsOn: [front, 'Web/Site:front', "[resourceId('Web/Site', 'front')]"]
      properties:
        host: "[reference('Web/Site:front').port]"
    - name: group
      type: Microsoft.DSC/Group
      properties:
        $schema: https://aka.ms/dsc/schemas/v3/config/document.json
        parameters:
          stage: { type: string, defaultValue: inner }
        resources:
          - { name: front, type: Web/Site, properties: { host: "[parameters('stage')]" } }`);

const inspection = await inspect({ ...inputOf(TEXT), parameters: toMap({ stage: 'live', token: 'hunter2' }) });
const offsetOf = (text) => TEXT.indexOf(text) + 1;
const lineOf = ({ start }) => TEXT.slice(0, start).split('\n').length;

describe('hover', () => {
  const hover = (text) => hoverAt(inspection, offsetOf(text));

  test('describes a property, a type, a parameter and a function', async () => {
    expect((await hover('port:')).help).toEqual({
      title: 'port: integer',
      paragraphs: ['The port to listen on.', 'Default: 80'],
    });
    expect((await hover('Web/Site')).help).toEqual({ title: 'Web/Site 1.2.0', paragraphs: ['A web site.'] });
    expect((await hover('dependsOn')).help.title).toBe('dependsOn: array of string');
    expect((await hover("stage''")).help.paragraphs).toEqual(['Where it runs.']);
    expect((await hover('concat')).help.title).toBe('concat(first, second, ...more): string or array');
    expect((await hover('port]')).help.title).toBe('port: integer');
  });

  test("gives an expression's value under the current parameters", async () => {
    expect((await hover("variables('domain')")).value).toBe('"live.example"');
    expect((await hover('domain:')).value).toBe('"live.example"');
  });

  test.each(['token:', "token'", 'length', 'toUpper'])('redacts the secret at %s', async (text) => {
    expect((await hover(text)).value).toBe('"<secureValue>"');
  });
});

test('expressions are tokenized at their positions in the text', () => {
  const tokens = expressionTokens(inspection).filter(
    ({ kind, range }) => lineOf(range) === 6 && kind !== 'punctuation',
  );
  expect(tokens.map(({ kind, range }) => `${kind} ${TEXT.slice(range.start, range.end)}`)).toEqual([
    'function concat',
    'function parameters',
    "string ''stage''",
    "string ''.example''",
  ]);
});

test("a name leads to its declaration and its uses, and a group's names are local to it", () => {
  expect(lineOf(definitionAt(inspection, offsetOf("stage')")))).toBe(3);
  expect(lineOf(definitionAt(inspection, TEXT.lastIndexOf('stage')))).toBe(24);
  expect(referencesAt(inspection, offsetOf('front')).map(({ range }) => lineOf(range))).toEqual([8, 16, 16, 16, 18]);
});

describe('rename', () => {
  const renamed = (text, name) => applyEdits(TEXT, renameAt(inspection, offsetOf(text), name).edits);

  test('changes the declaration and every use, and nothing else', () => {
    const [outer, group] = TEXT.split('name: group');
    expect(renamed('stage', 'tier')).toBe(`${outer.replaceAll('stage', 'tier')}name: group${group}`);
    expect(renamed('front', 'edge')).toBe(`${outer.replaceAll('front', 'edge')}name: group${group}`);
  });

  test.each([`it's "new": #1, \\ 100%`, 'true', '42'])('to %s keeps the meaning of the document', async (name) => {
    const before = await analyze(inputOf(TEXT));
    for (const old of ['stage', 'domain', 'front']) {
      const { diagnostics, outline } = await analyze(inputOf(renamed(old, name)));
      expect([diagnostics, outline.edges]).toEqual([[], before.outline.edges]);
      expect(outline.nodes[0].name).toBe(old === 'front' ? name : 'front');
    }
  });

  test('warns where a name is computed by an expression', async () => {
    const computed = await inspect(inputOf(TEXT.replace("parameters('token')", "parameters(concat('sta', 'ge'))")));
    expect(renameAt(computed, offsetOf('stage'), 'tier').caution).toContain('On line 12, parameters()');
    expect(renameAt(inspection, offsetOf('stage'), 'tier').caution).toBeUndefined();
  });

  test('is refused for a name that is taken, and where a use would be left behind', async () => {
    expect(renameAt(inspection, offsetOf('front'), 'back').refusal).toContain('already has the name');
    const computed = await inspect(inputOf(TEXT.replace('[front,', `["[concat('fro', 'nt')]",`)));
    expect(renameAt(computed, offsetOf('front'), 'edge').refusal).toContain('with an expression');
  });
});
