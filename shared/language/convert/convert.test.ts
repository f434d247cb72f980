import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { isLegacyWinGet } from '../../document/dialects';
import { decodeText } from '../../text/encoding';
import { parseStrictly } from '../../text/parse';
import { toPlain } from '../../value/plain';
import { analyze } from '../analysis/analyze';
import { commentsOf } from './comments';
import { convert } from './convert';

const sourceOf = (text) => ({ file: 'web', text });
const parse = (text) => parseStrictly(sourceOf(text));

test('values keep their kinds on the way to JSON and back', () => {
  const yaml = 'mode: 0640\nbig: 9007199254740993\nratio: 1.0\nanswer: no\nbase: &base { a: "1" }\ncopy: *base\n';
  const json = convert(sourceOf(yaml));
  expect([json.format, json.notes]).toEqual(['json', []]);
  expect(parse(convert(sourceOf(json.text)).text).value).toEqual(parse(yaml).value);
});

test('the comments of JSON stay beside what they are about', () => {
  const json = '// Head\n{\n  "a": 1, // One\n  "list": [\n    /* First */\n    { "b": "// text" }\n  ]\n} \n// Foot\n';
  expect(convert(sourceOf(json)).text).toBe('# Head\n\na: 1 # One\nlist:\n  # First\n  - b: "// text"\n\n# Foot\n');
});

test('only real comments count as lost', () => {
  const { notes } = convert(sourceOf('# One\nscript: |\n  # kept\nurl: a#b # Two\n'));
  expect(notes).toEqual(['JSON has no comments, so 2 comments were left out.']);
});

describe('a WinGet 0.2 file', () => {
  const { text, notes } = convert(
    sourceOf(`# yaml-language-server: $schema=https://aka.ms/configuration-dsc-schema/0.2
properties:
  configurationVersion: 0.2.0
  assertions:
    - { resource: Acme.Os/Version, id: Recent, settings: { Least: '10' } }
  resources:
    # The editor
    - resource: Microsoft.WinGet.DSC/WinGetPackage
      dependsOn: [recent]
      directives: { description: Take it off, securityContext: elevated }
      settings:
        Id: Acme.Editor # By its id
        Ensure: Absent
    - { resource: Banner, directives: { module: Acme.Desk }, settings: { Text: '[draft]' } }
    - { resource: Acme.Desk/Banner }
`),
  );
  const { resources } = toPlain(parse(text).value);

  test('becomes a valid document with the same desired state', async () => {
    expect(resources).toMatchObject([
      { type: 'Microsoft.DSC/Assertion', name: 'Recent', properties: { resources: [{ properties: { Least: '10' } }] } },
      {
        type: 'Microsoft.WinGet/Package',
        dependsOn: ['Recent'],
        properties: { id: 'Acme.Editor', _exist: false },
        metadata: { description: 'Take it off', winget: { securityContext: 'elevated' } },
      },
      { type: 'Acme.Desk/Banner', name: 'Banner', properties: { Text: '[[draft]' } },
      { name: 'Banner 2' },
    ]);
    const { diagnostics } = await analyze({ source: sourceOf(text), types: [] });
    expect(new Set(diagnostics.map(({ code }) => code))).toEqual(new Set(['unknown-type']));
  });

  test('keeps its comments, and says which modules to install', () => {
    expect(text).toMatch(/^\$schema: .*# The editor\n {2}- type: Microsoft.WinGet.*id: Acme.Editor # By its id\n/s);
    expect(notes[0]).toContain("'Acme.Os', 'Acme.Desk'");
  });
});

const corpus = process.env.DSC_CORPUS ?? '';

test.runIf(corpus)('third-party documents keep their data, comments and graph', async () => {
  const shapeOf = async (text) => {
    const { nodes, edges } = (await analyze({ source: sourceOf(text), types: [] })).outline;
    const indexOf = (id) => nodes.findIndex((node) => node.id === id);
    return [nodes.length, edges.map(({ from, to }) => [indexOf(from), indexOf(to)])];
  };
  const commentsIn = (text) =>
    commentsOf(parse(text))
      .map((comment) => comment.text)
      .filter((line) => !line.includes('yaml-language-server'))
      .sort();
  for (const file of readdirSync(join(corpus, 'documents'))) {
    const { text } = decodeText(readFileSync(join(corpus, 'documents', file)));
    const once = convert(sourceOf(text)).text;
    if (isLegacyWinGet(parse(text).value)) {
      expect([await shapeOf(once), commentsIn(once)], file).toEqual([await shapeOf(text), commentsIn(text)]);
    } else {
      expect(parse(convert(sourceOf(once)).text).value, file).toEqual(parse(text).value);
    }
  }
});
