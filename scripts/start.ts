// npm start [-- FILE_OR_FOLDER] [ELECTRON_FLAGS…]
import { hasDisplay, startConsole } from '#main/cli/launch/start-console';
import { buildParts } from './build/parts';
import { ensureDebianPackages } from './support/debian';
import { CONSOLE_PACKAGES } from './support/debian-packages';
import { LAUNCHER, ROOT } from './support/project';
import { runScript } from './support/script';
import { runNode } from './support/tools';

const EXAMPLE = 'examples/web-site.dsc.yaml';

async function testExampleInTerminal(): Promise<number> {
  await buildParts(['cli', 'resources']);
  const command = ['config', 'test', '--file', EXAMPLE, '-o', 'diff'];
  console.log(
    'There is no display, so the console cannot open. Testing an example here instead, which changes nothing:',
  );
  console.log(`\n$ bin/dsc-console.js ${command.join(' ')}\n`);
  return runNode(LAUNCHER, ...command);
}

await runScript(async (args) => {
  if (!hasDisplay()) return testExampleInTerminal();
  ensureDebianPackages(CONSOLE_PACKAGES);
  await buildParts();
  // npm runs a script in the project's folder, but a relative path is meant from where the command was typed.
  return startConsole(ROOT, args, process.env.INIT_CWD ?? process.cwd());
});
