import { describe, expect, test } from 'vitest';
import { formatJson } from '#shared/value/json';
import { toMap } from '#shared/value/plain';
import { readMofSchema } from './mof-schema';
import { CREDENTIAL } from './property-schema';

function read(text: string) {
  const { schema, ...rest } = readMofSchema(text, 'Lab.schema.mof');
  return { ...rest, ...(JSON.parse(formatJson(toMap(schema))) as { properties: object; required?: string[] }) };
}

const resourceWith = (body: string) => `[FriendlyName("Share")] class Lab_Share : OMI_BaseResource {\n${body}\n};`;
const KEY = { 'x-keyProperty': true, 'x-keyIgnoresCase': true };

test('qualifiers give the name, the keys, and what is required, read-only and allowed', () => {
  expect(
    read(`
      #pragma namespace("root/Lab")
      // A comment.
      [ClassVersion("1.0"), friendlyname("Share"), Description("A shared " "folder.") : Amended]
      CLASS Lab_Share : omi_baseresource {
        [Key] String Name;
        [Required, Description("Such as \\"C:\\\\Caf\\x00e9\\"; see http://example.com.")] string Path;
        /* [Key] String Old; */
        [Write, ValueMap{"Present", "Absent"}, Values{"Present", "Absent"}] String Ensure = "Present";
        [Write, Key(false)] Boolean Hidden;
        [Read] DateTime Created;
        [Read, Write] Real64 Quota;
      };`),
  ).toEqual({
    name: 'Share',
    description: 'A shared folder.',
    type: 'object',
    properties: {
      Name: { type: 'string', ...KEY },
      Path: { type: 'string', description: 'Such as "C:\\Café"; see http://example.com.' },
      Ensure: { type: 'string', enum: ['Present', 'Absent'] },
      Hidden: { type: 'boolean' },
      Created: { type: 'string', readOnly: true },
      Quota: { type: 'number' },
    },
    required: ['Name', 'Path'],
    additionalProperties: false,
  });
});

test.each([
  ['[Write] UInt16 P;', { type: 'integer', minimum: 0, maximum: 65535 }],
  ['[Write] SInt8 P;', { type: 'integer', minimum: -128, maximum: 127 }],
  ['[ValueMap{"a", "b"}] String P[];', { type: 'array', items: { type: 'string', enum: ['a', 'b'] } }],
  ['[ValueMap{"-1", "2"}] SInt32 P;', { type: 'integer', enum: [-1, 2] }],
  ['[ValueMap{"1", "5..9"}] SInt32 P;', { type: 'integer' }],
  ['[ValueMap{"0.5", "1"}] Real32 P;', { type: 'number', enum: [0.5, 1] }],
  ['[EmbeddedInstance("MSFT_Credential")] String P;', CREDENTIAL],
  ['[EmbeddedInstance("Elsewhere")] String P;', { type: 'object', 'x-cimClass': 'Elsewhere' }],
])('the schema of %s', (declaration, schema) => {
  expect(read(resourceWith(declaration)).properties).toEqual({ P: schema });
});

test('key-value pairs may also be written as a map', () => {
  const items = {
    type: 'object',
    properties: { Key: { type: 'string' }, Value: { type: 'string' } },
    'x-cimClass': 'MSFT_KeyValuePair',
  };
  expect(read(resourceWith('[EmbeddedInstance("MSFT_KeyValuePair")] String P[];')).properties).toEqual({
    P: { type: 'array', items },
  });
});

test('an embedded class has its properties but no keys, and may hold itself', () => {
  const rule = 'class Lab_Rule { [Key] String Who; [EmbeddedInstance("Lab_Rule")] String Except; };';
  expect(read(rule + resourceWith('[EmbeddedInstance("lab_rule")] String Rule;')).properties).toEqual({
    Rule: {
      type: 'object',
      properties: { Who: { type: 'string' }, Except: { type: 'object', 'x-cimClass': 'Lab_Rule' } },
      required: ['Who'],
      additionalProperties: false,
      'x-cimClass': 'lab_rule',
    },
  });
});

test('a resource inherits properties, and may declare one again', () => {
  const { name, properties, required } = read(`
    [Abstract] class Lab_Base : OMI_BaseResource { [Key] String Name; [Required] String Path; };
    [FriendlyName("Share")] class Lab_Share : Lab_Base { [Key] String PATH; };`);
  expect({ name, properties, required }).toEqual({
    name: 'Share',
    properties: { Name: { type: 'string', ...KEY }, PATH: { type: 'string', ...KEY } },
    required: ['Name', 'PATH'],
  });
});

test('without a friendly name, a resource has the name of its class', () => {
  expect(read('class Lab_Share : OMI_BaseResource { [Key] String Name; };').name).toBe('Lab_Share');
});

describe('a broken file is refused', () => {
  test.each([
    [resourceWith('[Key] String Name\r\n[Write] String Path;'), "Lab.schema.mof:3: expected ';', but found 'String'."],
    [resourceWith('[Key String Name;'), "Lab.schema.mof:2: expected a name, but found ';'."],
    ['class A : OMI_BaseResource {\n[ValueMap{"a"', 'Lab.schema.mof:2: expected a name, but found the end.'],
    ['', 'Lab.schema.mof has no class that derives from OMI_BaseResource.'],
    ['class A : B {}; class B : A {};', 'Lab.schema.mof has no class that derives from OMI_BaseResource.'],
  ])('%j', (text, message) => {
    expect(() => read(text)).toThrow(message);
  });
});
