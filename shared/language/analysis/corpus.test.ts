import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { isError } from '../../problem/diagnostic';
import { decodeText } from '../../text/encoding';
import { parseText } from '../../text/parse';
import { valueAt } from '../../value/value';
import { analyze } from './analyze';

const corpus = process.env.DSC_CORPUS ?? '';

const sourcesIn = (folder) =>
  readdirSync(join(corpus, folder)).map((file) => ({
    file,
    text: decodeText(readFileSync(join(corpus, folder, file))).text,
  }));

/** The types whose manifests embed a schema. */
function corpusTypes() {
  return sourcesIn('manifests').flatMap((source) => {
    const root = parseText(source).value;
    const listed = ['resources', 'adaptedResources'].flatMap((list) => root.get(list) ?? []);
    return (listed.length > 0 ? listed : [root]).map((manifest) => ({
      entry: {
        type: manifest.get('type'),
        version: manifest.get('version'),
        kind: manifest.get('kind') ?? 'resource',
        requireAdapter: manifest.get('requireAdapter'),
      },
      schema: valueAt(manifest, ['schema', 'embedded']),
    }));
  });
}

/** The only documents with errors. */
const INVALID = {
  'DependencyCycle.yml': ['cycle'],
  'DuplicateIdentifiers.yml': ['duplicate-instance'],
  // These two have types that are not of the form Owner/Name.
  'PowerToys.v3.winget': ['invalid-value'],
  'ressources_expanded.yaml': ['invalid-value'],
  // A parameter file, and no document.
  'osinfo.parameters.yaml': ['missing-key', 'invalid-value'],
};

test.runIf(corpus)('third-party documents give their outline, and errors only for real mistakes', async () => {
  const types = corpusTypes();
  const errors = {};
  const withoutInstances = [];
  for (const source of sourcesIn('documents')) {
    const { outline, diagnostics } = await analyze({ source, types });
    const codes = new Set(diagnostics.filter(isError).map(({ code }) => code));
    if (codes.size > 0) errors[source.file] = [...codes];
    if (outline.nodes.length === 0) withoutInstances.push(source.file);
  }
  expect(errors).toEqual(INVALID);
  expect(withoutInstances).toEqual(['osinfo.parameters.yaml']);
});
