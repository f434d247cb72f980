import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { applyEdits } from '../../text/edit/text-edits';
import { decodeText } from '../../text/encoding';
import { analyze } from '../analysis/analyze';
import { computeEdits } from './edit';

// DSC_CORPUS names a folder of files that other people have published.
const corpus = process.env.DSC_CORPUS ?? '';

const inputOf = (file, text) => ({ source: { file, text }, types: [] });

test.runIf(corpus)(
  'in third-party documents, adding a copy, depending on it and deleting it restores the text',
  async () => {
    let checked = 0;
    for (const file of readdirSync(join(corpus, 'documents'))) {
      const original = decodeText(readFileSync(join(corpus, 'documents', file))).text;
      const { data, outline } = await analyze(inputOf(file, original));
      const [first] = outline.nodes;
      if (!data || !first || first.loop) continue;
      let text = original;
      const act = async (action) => {
        const result = await computeEdits(inputOf(file, text), action);
        if (result.edits) text = applyEdits(text, result.edits);
        return result.select;
      };
      const copy = await act({ kind: 'duplicate', at: first.path });
      await act({ kind: 'addDependency', at: first.path, on: copy });
      const edges = (await analyze(inputOf(file, text))).outline.edges;
      expect.soft(edges.length, file).toBeGreaterThan(outline.edges.length);
      await act({ kind: 'remove', at: copy });
      expect.soft(text, file).toBe(original);
      checked++;
    }
    expect(checked).toBeGreaterThan(0);
  },
  60_000,
);
