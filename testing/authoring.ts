import { DOCUMENT_SCHEMA_URI } from '#shared/document/schema-uri';
import type { KnownType } from '#shared/language/analysis/known-type';
import type { ResourceEntry } from '#shared/manifest/entry';
import { toMap } from '#shared/value/plain';

const knownType = (type: string, entry: Partial<ResourceEntry>, schema?: object): KnownType => ({
  entry: {
    type,
    kind: 'resource',
    version: '1.0.0',
    implementation: 'executable',
    capabilities: [],
    tags: [],
    path: '',
    directory: '',
    ...entry,
  },
  schema: schema && toMap(schema),
});

const SITE = {
  type: 'object',
  additionalProperties: false,
  required: ['host'],
  properties: {
    port: { type: 'integer', default: 80, description: 'The port to listen on.' },
    host: { type: 'string', 'x-keyProperty': true },
    state: { type: 'string', enum: ['started', 'stopped'] },
    secure: { type: 'boolean' },
    password: { type: 'string', 'x-sensitive': true },
    limits: { type: 'object', properties: { rate: { type: 'integer' } } },
    methods: { type: 'array', items: { enum: ['GET', 'POST'] } },
  },
};

export const SAMPLE_TYPES = [
  knownType('Web/Site', { version: '1.2.0', description: 'A web site.' }, SITE),
  knownType('Web/Site', { version: '0.9.0' }, { properties: { url: { type: 'string' } } }),
  knownType('Web/Pool', { deprecationMessage: 'Use Web/Site.' }),
  knownType('Shell/Adapter', { kind: 'adapter' }),
  knownType('Shell/Task', { requireAdapter: 'Shell/Adapter' }, { properties: { Command: { type: 'string' } } }),
];

/** A YAML document with these lines after its `$schema`. The indentation of the first is taken off them all. */
export function yamlDocument(body: string): string {
  const [, margin = ''] = /^\n( *)/.exec(body) ?? [];
  return `$schema: ${DOCUMENT_SCHEMA_URI}${body.replaceAll(`\n${margin}`, '\n').replace(/\n *$/, '\n')}`;
}

export const inputOf = (text: string) => ({ source: { file: 'web.dsc.yaml', text }, types: SAMPLE_TYPES });
