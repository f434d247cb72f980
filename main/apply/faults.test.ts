import { existsSync } from 'node:fs';
import { cli } from '#testing/cli';
import { HANGS_WITH_CHILDREN, livingAmong, PATIENCE, pidsIn, shell } from '#testing/processes';
import { documentText, file } from '#testing/run';
import { prints, scripted, SCRIPTED_TYPE, writeManifest } from '#testing/scripted-resource';
import { test } from '#testing/test';

const HUNG = {
  'an outside resource': { name: 'hung', type: SCRIPTED_TYPE, properties: { on: true } },
  'a command': shell('hung', HANGS_WITH_CHILDREN),
};
const CASES = Object.keys(HUNG).flatMap((kind) => [
  [kind, 'a cancel'],
  [kind, 'the time limit'],
]);

test.concurrent.for(CASES)(
  'when %s hangs with children, %s leaves no process behind and frees the lock',
  async ([kind, end], { folder, expect }) => {
    const set = scripted('set', HANGS_WITH_CHILDREN);
    await writeManifest(folder, { get: scripted('get', prints({ on: false })), set });
    const text = documentText({ resources: [file('before', 'kept'), HUNG[kind], file('after', 'never')] });
    const cancel = new AbortController();
    const limit = end === 'a cancel' ? [] : ['--timeout', '4'];
    const running = cli(folder, [...limit, 'config', 'set', '-i', text], { signal: cancel.signal });
    const pids = await pidsIn(folder);
    expect(pids).toHaveLength(3);
    if (end === 'a cancel') cancel.abort();

    expect((await running).exitCode).toBe(end === 'a cancel' ? 6 : 2);
    await expect.poll(() => livingAmong(pids), PATIENCE).toEqual([]);
    expect(await folder.read('before')).toBe('kept');
    expect(existsSync(folder.path('after'))).toBe(false);
    const next = await cli(folder, ['config', 'set', '-i', text, '--only', 'after']);
    expect(next).toMatchObject({ exitCode: 0, stderr: '' });
  },
);
