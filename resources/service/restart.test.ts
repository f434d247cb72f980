import { delimiter } from 'node:path';
import { expect } from 'vitest';
import { cli } from '#testing/cli';
import { documentText, file } from '#testing/run';
import { test } from '#testing/test';

// No test may start a real service, so this stands in for a running systemd. It notes what it is told to do.
const SYSTEMCTL = `#!/bin/sh
case $1 in
  is-enabled) echo enabled ;;
  is-active) if [ -e "$HOME/running" ]; then echo active; else echo inactive; exit 3; fi ;;
  show) echo NeedDaemonReload=no ;;
  *) echo "$1 $2" >> "$HOME/told"; touch "$HOME/running" ;;
esac
`;

test('a service restarts only after its file has changed, and the document can still be tested', async ({ folder }) => {
  await folder.write('bin/systemctl', SYSTEMCTL);
  const env = { PATH: folder.path('bin') + delimiter + process.env.PATH };
  const restart = "[stateChanged(resourceId('DscConsole/File', 'web.conf'))]";
  const web = { name: 'web', type: 'DscConsole/Service', properties: { name: 'web', state: 'running', restart } };
  const run = async (content: string, ...words: string[]) => {
    const document = documentText({
      directives: { assumeUnchanged: true },
      resources: [web, file('web.conf', content)],
    });
    const { exitCode, stdout, stderr } = await cli(folder, ['config', ...words, '-i', document], { env });
    expect({ exitCode, stderr }).toEqual({ exitCode: 0, stderr: '' });
    return JSON.parse(stdout).results[1].result;
  };

  await run('one', 'set');
  await run('one', 'set');
  expect(await run('one', 'test')).toMatchObject({ inDesiredState: true });
  expect(await run('two', 'set', '--what-if')).toMatchObject({ changedProperties: ['restart'] });
  expect(await folder.read('told')).toBe('start web.service\n');
  await run('two', 'set');
  expect(await folder.read('told')).toBe('start web.service\nrestart web.service\n');
});
