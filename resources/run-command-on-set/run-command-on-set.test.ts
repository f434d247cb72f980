import { expect } from 'vitest';
import { describeBuiltIn } from '#testing/built-in';
import { runCommandOnSet } from './run-command-on-set';

const sh = (script, ...rest) => ({ executable: 'sh', arguments: ['-c', script, ...rest] });

describeBuiltIn(runCommandOnSet, (test) => {
  test('every set runs the command, and nothing else does', async ({ folder, resource }) => {
    const input = sh('echo ran >> "$DSC_CONFIG_ROOT/log"');
    expect(await resource.test({ ...input, exitCode: 0 })).toMatchObject({ actualState: input, inDesiredState: true });
    expect(await resource.preview(input)).toMatchObject({ afterState: input, changedProperties: null });
    await resource.set(input);
    expect(await resource.set(input)).toMatchObject({ afterState: input, changedProperties: [] });
    expect(await folder.read('log')).toBe('ran\nran\n');
    expect(resource.logged[0]).toMatch(/^warn: .*not idempotent/);
  });

  test('an unexpected exit code is a change, but a missing program is a failure', async ({ resource }) => {
    expect(await resource.set(sh('exit 3'))).toMatchObject({
      afterState: { exitCode: 3 },
      changedProperties: ['exitCode'],
    });
    expect(await resource.set({ ...sh('kill -9 $$'), exitCode: 5 })).toMatchObject({ changedProperties: [] });
    await resource.refuses({ executable: 'no-such-program' }, /'no-such-program'/);
  });
});
