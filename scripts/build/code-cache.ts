import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { LAUNCHER } from '../support/project';

const SAMPLE_DOCUMENT = `
$schema: https://aka.ms/dsc/schemas/v3/bundled/config/document.json
parameters:
  name: { type: string, defaultValue: present }
resources:
  - name: present
    type: DscConsole/File
    properties:
      path: "[concat('./', parameters('name'))]"
      content: |
        text
  - name: absent
    type: DscConsole/File
    dependsOn: [present]
    properties:
      path: absent
      content: 'text'
`;

/** Runs typical commands in a temporary folder. Each adds the functions that it compiles to the launcher's code cache. */
export function saveCodeCache(runtime = process.execPath): void {
  const cwd = mkdtempSync(join(tmpdir(), 'dsc-console-'));
  const env = {
    SystemRoot: process.env.SystemRoot,
    PATH: cwd,
    HOME: cwd,
    DSC_CONSOLE_HOME: cwd,
    DSC_CONSOLE_SAVE_CODE_CACHE: '1',
    ELECTRON_RUN_AS_NODE: '1',
  };
  try {
    writeFileSync(join(cwd, 'present'), 'text\n');
    writeFileSync(join(cwd, 'document.yaml'), SAMPLE_DOCUMENT);
    for (const operation of ['get', 'test', 'plan', 'set']) {
      const args = [LAUNCHER, 'config', operation, '--file', 'document.yaml'];
      const { status, stderr } = spawnSync(runtime, args, { cwd, env, encoding: 'utf8' });
      if (status !== 0)
        console.warn(`The command line may start slowly, as a trial 'config ${operation}' failed:\n${stderr}`);
    }
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
