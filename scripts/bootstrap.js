// Runs scripts/NAME.ts on a fresh clone. It is JavaScript because tsx is among the packages that it installs.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const root = new URL('..', import.meta.url);

function packagesIn(name) {
  const lockFile = new URL(name, root);
  return existsSync(lockFile) ? JSON.parse(readFileSync(lockFile, 'utf8')).packages : {};
}

// npm writes its record of what is installed last, so an interrupted install counts as none.
const installed = packagesIn('node_modules/.package-lock.json');
const isCurrent = ([path, { version, optional }]) => path === '' || optional || installed[path]?.version === version;

if (!Object.entries(packagesIn('package-lock.json')).every(isCurrent)) {
  console.error('Installing the npm packages of package-lock.json…');
  const { status } = spawnSync('npm ci --include=dev --loglevel=error', { cwd: root, shell: true, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

const [name] = process.argv.splice(2, 1);
(await import('tsx/esm/api')).register();
await import(`./${name}.ts`);
