import { spawnSync } from 'node:child_process';
import { inProject, LAUNCHER } from '../support/project';

const REHEARSAL = `
$schema: https://aka.ms/dsc/schemas/v3/bundled/config/document.json
parameters:
  name: { type: string, defaultValue: dsc-console.cjs }
resources:
  - name: echo
    type: Microsoft.DSC.Debug/Echo
    properties:
      output: "[concat('./', parameters('name'))]"
  - name: file
    type: DscConsole/File
    dependsOn: ["[resourceId('Microsoft.DSC.Debug/Echo', 'echo')]"]
    properties:
      path: absent
      content: text
`;

/** Rehearses typical read-only commands, so that the launcher's code cache holds the functions that they need. */
export function saveCodeCache(runtime = process.execPath): void {
  const cwd = inProject('out', 'cli');
  const env = {
    SystemRoot: process.env.SystemRoot,
    PATH: cwd,
    HOME: cwd,
    DSC_CONSOLE_SAVE_CODE_CACHE: '1',
    ELECTRON_RUN_AS_NODE: '1',
  };
  for (const operation of ['get', 'test']) {
    const args = [LAUNCHER, 'config', operation, '--file', '-'];
    const { status, stderr } = spawnSync(runtime, args, { cwd, env, input: REHEARSAL, encoding: 'utf8' });
    if (status !== 0)
      console.warn(`The command line may start slowly, as a trial 'config ${operation}' failed:\n${stderr}`);
  }
}
