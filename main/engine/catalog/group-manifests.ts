import { GROUP_TYPES, type GroupKind } from '#shared/document/document';
import { includeModel } from '#shared/document/include';
import { documentModel } from '#shared/document/model';
import { MANIFEST_SCHEMA_URI } from '#shared/document/schema-uri';
import type { ResourceManifest } from '#shared/manifest/resource-manifest';
import { jsonSchemaOf } from '#shared/value/model';
import { toMap } from '#shared/value/plain';
import type { ValueMap } from '#shared/value/value';

const DESCRIPTIONS: Record<GroupKind, string> = {
  group: 'Runs a nested document as one instance, so that others can depend on all of it.',
  assertion: 'Tests a nested document, and fails unless all of it is in the desired state. It never changes anything.',
  include: 'Runs another document, from a file or from text, with parameters of its own.',
};

/** The engine runs these itself. Their operations are listed so that they have the capabilities that callers expect. */
function manifestOf(kind: GroupKind): ResourceManifest {
  const operation = (name: string): ResourceManifest['get'] => ({
    executable: 'dsc-console',
    args: ['resource', name, '-r', GROUP_TYPES[kind], '-f', '-'],
    input: 'stdin',
  });
  return {
    $schema: MANIFEST_SCHEMA_URI,
    type: GROUP_TYPES[kind],
    version: '0.1.0',
    kind: kind === 'include' ? 'importer' : 'group',
    description: DESCRIPTIONS[kind],
    get: operation('get'),
    set: operation('set'),
    test: operation('test'),
  };
}

export const groupManifests: readonly ResourceManifest[] = [
  manifestOf('group'),
  manifestOf('assertion'),
  manifestOf('include'),
];

export const groupSchema = (kind: GroupKind): ValueMap =>
  toMap(jsonSchemaOf(kind === 'include' ? includeModel : documentModel));
