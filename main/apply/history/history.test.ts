import { appendFile, cp, readdir, utimes } from 'node:fs/promises';
import { describe, expect } from 'vitest';
import { cli } from '#testing/cli';
import type { Folder } from '#testing/folder';
import { apply, HISTORY, instance, revert, storedText, treeOf } from '#testing/history';
import { documentText, echo, file } from '#testing/run';
import { prints, scripted, SCRIPTED_TYPE, writeManifest } from '#testing/scripted-resource';
import { test } from '#testing/test';

async function history(folder: Folder, ...args: string[]) {
  const { stdout } = await cli(folder, ['history', ...args]);
  return stdout.split('\n').flatMap((line) => (line ? (JSON.parse(line) as Record<string, unknown>) : []));
}

async function journalOf(folder: Folder) {
  const names = await readdir(folder.path(HISTORY));
  return `${HISTORY}/${names.findLast((name) => name.endsWith('.jsonl')) ?? ''}`;
}

test('each set is listed, newest first, and nothing else is', async ({ folder }) => {
  await apply(folder, [file('a', '1')]);
  await apply(folder, [file('a', '2')], '--no-history');
  await apply(folder, [file('a', '3')], '--what-if');
  await cli(folder, ['config', 'test', '-f', 'site.yaml']);
  await apply(folder, [instance('No/Such', 'x', {})]);
  expect(await history(folder, 'list')).toMatchObject([
    { status: 'failed', summary: 'Nothing ran' },
    { status: 'succeeded', operation: 'set', file: folder.path('site.yaml'), counts: { changed: 1 } },
  ]);
});

test('only the owner can read the history', async ({ folder }) => {
  await folder.write('a', 'old');
  await apply(folder, [file('a', 'new')]);
  const modes = Object.values(await treeOf(folder.path(HISTORY))).map((entry) => entry.split(' ')[0]);
  expect(modes.sort()).toEqual(['100600', '100600', '40700', '40700']);
});

test('two runs are compared by state, parameters and document', async ({ folder }) => {
  const parameters = { text: { type: 'string' } };
  const resources = [file('a', "[parameters('text')]"), echo('same')];
  await apply(folder, documentText({ parameters, resources }), '-p', 'text: one');
  await apply(folder, documentText({ parameters, resources: [...resources, file('b', '')] }), '-p', 'text: two');
  const [to = '', from = ''] = (await history(folder, 'list')).map(({ id }) => String(id));
  expect(await history(folder, 'diff', from, to)).toMatchObject([
    {
      instances: [
        { name: 'a', actual: [{ name: 'content', from: 'one', to: 'two' }] },
        { name: 'b', to: 'changed' },
      ],
      sameInstances: 1,
      parameters: [{ name: 'text', from: 'one', to: 'two' }],
    },
  ]);
  expect((await cli(folder, ['history', 'diff', from, to, '-o', 'diff'])).stdout).toContain('+   - name: b');
});

test('an id that names no run, or a path, is refused', async ({ folder }) => {
  await apply(folder, [echo('a')]);
  for (const id of ['nope', '../x', '']) {
    const { exitCode, stderr } = await cli(folder, ['history', 'show', id]);
    expect([exitCode, stderr]).toEqual([1, expect.stringContaining(`no run '${id}'`)]);
  }
});

test('the oldest runs go, with their files, when the limit is passed', async ({ folder }) => {
  await folder.write('a', '0');
  await cli(folder, ['history', 'retention', '--runs', '2']);
  for (const text of ['1', '2', '3']) await apply(folder, [file('a', text)]);
  expect(await readdir(folder.path(HISTORY))).toHaveLength(4);
  expect(await storedText(folder)).not.toContain('"content":"0"');
});

describe('secrets', () => {
  test('are masked in the document and the parameters, however they are written', async ({ folder }) => {
    const text = `$schema: https://aka.ms/dsc/schemas/v3/bundled/config/document.json
parameters:
  quoted: { type: secureString, defaultValue: 'it''s-hidden' }
  given: { type: secureObject }
  plain: { type: string }
resources:
  - { name: a, type: Microsoft.DSC.Debug/Echo, properties: { output: { secureString: "wrapped\\x2dhidden" } } }
`;
    await apply(folder, text, '-p', '{ given: { pin: 987654321 }, plain: shown }');
    await apply(folder, text, '-p', '{ givn: { pin: 987654321 }, plain: shown }');
    await apply(folder, `${text}  - [`);
    expect(await storedText(folder)).not.toMatch(/hidden|987654321/);
    const id = String((await history(folder, 'list'))[2]?.id);
    expect(await history(folder, 'show', id)).toMatchObject([
      {
        parameters: { given: '<secureValue>', plain: 'shown' },
        document: expect.stringContaining('name: a') as string,
      },
    ]);
  });

  test('that are learnt late are redacted from what was written, before their resource starts', async ({ folder }) => {
    await writeManifest(folder, {
      schema: {
        command: { executable: 'sh', args: ['-c', prints({ properties: { token: { 'x-sensitive': true } } })] },
      },
      get: scripted('get', prints({})),
      set: scripted('set', `cp -r ${HISTORY} seen`),
    });
    await folder.write('notes', 'late-hidden');
    await apply(folder, [file('notes', 'gone'), instance(SCRIPTED_TYPE, 'Late', { token: 'late-hidden' })]);
    const seen = Object.values(await treeOf(folder.path('seen'))).join();
    expect(seen).toMatch(/"instanceStarted","key":"[^"]*Late"/);
    expect(seen + (await storedText(folder))).not.toContain('late-hidden');
  });
});

describe('faults', () => {
  test('a history that cannot be written is one warning, and the run succeeds', async ({ folder }) => {
    await folder.write('.local/state', 'a file where a folder should be');
    await folder.write('a', 'old');
    const { exitCode, stderr } = await apply(folder, [file('a', 'new'), file('b', 'new')]);
    expect([exitCode, await folder.read('a')]).toEqual([0, 'new']);
    expect(stderr.trim().split('\n')).toEqual([expect.stringContaining('The history lacks all or part of this run.')]);
  });

  test('a journal that is torn in any line still opens, and reverts all that it tells of', async ({ folder }) => {
    await folder.write('t/a', 'old');
    await apply(folder, [file('t/a', 'new'), file('t/b', 'new')]);
    const name = await journalOf(folder);
    const whole = await folder.read(name);
    const lineEnds = [...whole.matchAll(/\n/g)].map(({ index }) => index);
    for (const end of lineEnds.slice(1)) {
      const torn = whole.slice(0, end - 5);
      await utimes(await folder.write(name, torn), 0, 0);
      const status = torn.includes('"footer"') ? 'succeeded' : 'interrupted';
      expect(await history(folder, 'list')).toMatchObject([{ status }]);
      await folder.write('t/a', 'new');
      expect((await revert(folder)).stderr).toContain('cannot be read');
      expect(await folder.read('t/a')).toBe(/"snapshot".*\n/.test(torn) ? 'old' : 'new');
    }
  });

  test('a damaged journal, or one of a later format, hides no other', async ({ folder }) => {
    await apply(folder, [echo('a')]);
    await appendFile(folder.path(await journalOf(folder)), '{"kind":"somethingNew"}\n');
    await folder.write(`${HISTORY}/20200101-000000-000-set-aaaa.jsonl`, Buffer.alloc(40));
    await folder.write(`${HISTORY}/20200101-000000-000-set-bbbb.jsonl`, '{"kind":"header","version":2}\n');
    expect(await history(folder, 'list')).toMatchObject([{ status: 'succeeded' }]);
    expect((await cli(folder, ['history', 'list'])).stderr).toMatch(/version 2 of its format/);
  });
});

test('a history of format 1 opens, and reverts', async ({ folder }) => {
  await cp(new URL('fixtures/format-1', import.meta.url), folder.path(HISTORY), { recursive: true });
  await utimes(folder.path(await journalOf(folder)), 0, 0);
  const runs = await history(folder, 'list');
  expect(runs).toMatchObject([{ status: 'interrupted' }, { status: 'succeeded', counts: { changed: 4 } }]);
  expect(await history(folder, 'show', 'latest')).toMatchObject([{ inFlight: ['Listener'] }]);

  const id = String(runs[1]?.id);
  expect(await history(folder, 'show', id)).toMatchObject([
    {
      parameters: { port: 8443, token: '<secureValue>' },
      messages: expect.arrayContaining([expect.objectContaining({ level: 'warn' })]) as unknown[],
    },
  ]);
  expect((await cli(folder, ['history', 'revert', id])).stderr).toContain('Reload');
  expect(await history(folder, 'revert', id, '-o', 'json')).toMatchObject([
    {
      resources: [
        { type: 'Example/Listener', properties: { name: 'web', port: 80 } },
        { properties: { path: '/srv/site/current', after: { kind: 'link', target: 'v2' } } },
        { properties: { path: '/srv/site/motd', before: { kind: 'file', content: 'old\n', mode: '0644' } } },
      ],
    },
  ]);
});
