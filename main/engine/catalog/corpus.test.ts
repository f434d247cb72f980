import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { expect } from 'vitest';
import { contextIn } from '#testing/context';
import { test } from '#testing/test';
import { loadManifestFile } from './load-manifest';

// DSC_CORPUS names a folder of files that other people have published. They are only read: nothing in them is run.
const corpus = process.env.DSC_CORPUS ?? '';

test.runIf(corpus)(
  'every published manifest is understood, and is broken only if its module is missing',
  async ({ folder }) => {
    const { context } = await contextIn(folder);
    const names = await readdir(join(corpus, 'manifests'));
    expect(names).not.toEqual([]);
    for (const name of names) {
      const { broken } = await loadManifestFile(join(corpus, 'manifests', name), context);
      for (const problem of broken?.problems ?? []) {
        expect(problem, name).toMatchObject({
          code: 'missing-path',
          place: { excerpt: expect.stringContaining('path') },
        });
      }
    }
  },
);
