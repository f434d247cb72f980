import { existsSync } from 'node:fs';
import { expect } from 'vitest';
import { Secret } from '#shared/value/secret';
import { describeBuiltIn } from '#testing/built-in';
import { command } from './command';

const sh = (script, ...rest) => ({ executable: 'sh', arguments: ['-c', script, 'sh', ...rest] });

describeBuiltIn(command, (test) => {
  test('it runs once, with its arguments and variables as they are', async ({ folder, resource }) => {
    await folder.write('work/keep', '');
    const input = {
      ...sh('printf "%s|%s" "$1" "$TOKEN" >> out', '$HOME; -x'),
      workingDirectory: 'work',
      environment: { TOKEN: new Secret('walnut') },
      creates: 'out',
    };
    expect(await resource.plan({ executable: 'sh' })).toMatchObject({ action: 'run' });
    expect(await resource.converge(input)).toMatchObject({ changedProperties: ['done'], afterState: { exitCode: 0 } });
    expect(await folder.read('work/out')).toBe('$HOME; -x|walnut');
  });

  test.for([
    [{}, true],
    [{ onlyIf: sh('exit 0'), unless: sh('exit 1') }, true],
    [{ onlyIf: sh('exit 1') }, false],
    [{ onlyIf: sh('exit 0'), unless: sh('exit 0') }, false],
  ])('with the guards %j, whether it runs is %s', async ([guards, runs], { folder, resource }) => {
    await resource.set({ ...sh('touch ran'), ...guards });
    expect(existsSync(folder.path('ran'))).toBe(runs);
  });

  test('an unexpected exit code fails, with the last words of the command', async ({ resource }) => {
    const failing = sh('echo no space left >&2; exit 3');
    await resource.refuses(failing, /'sh' exited with code 3: no space left/);
    expect(await resource.set({ ...failing, exitCodes: [0, 3] })).toMatchObject({ afterState: { exitCode: 3 } });
  });

  test('a command that does not create what it promises has failed', async ({ resource }) => {
    await resource.refuses({ ...sh('true'), creates: 'out' }, "did not create 'out'");
  });

  test('a guard that cannot start is a failure, not an answer', async ({ resource }) => {
    await resource.refuses({ ...sh('touch ran'), unless: { executable: 'no-such-guard' } }, /'no-such-guard'/);
  });
});
