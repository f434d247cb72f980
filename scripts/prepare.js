// npm's `prepare`. It builds the app when npm packs it or installs it from git, and does nothing for `npm ci`.
// It is JavaScript because it runs before any package is installed.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';

const { env } = process;

/**
 * To prepare a git package, npm runs `npm install` in a temporary clone. Under `-g` that is global too: it links the
 * clone into the prefix, where the real install then unpacks through the link, and is deleted along with the clone.
 */
function undoLinkToClone() {
  if (env.npm_config_global !== 'true') return;
  const modules = process.platform === 'win32' ? 'node_modules' : 'lib/node_modules';
  const installed = join(env.npm_config_global_prefix, modules, env.npm_package_name);
  if (!existsSync(installed) || realpathSync(installed) !== realpathSync('.')) return;
  unlinkSync(installed);
  mkdirSync(installed);
}

function build() {
  // The build's own packages belong in this folder, whatever options the outer npm command was given.
  const isInherited = ([name]) => !/^npm_(package_.*|config_(global|location|dry_run|json))$/i.test(name);
  const options = { env: Object.fromEntries(Object.entries(env).filter(isInherited)), stdio: ['ignore', 2, 2] };
  process.exitCode = spawnSync(process.execPath, ['scripts/bootstrap.js', 'build'], options).status ?? 1;
}

// npm sets the first in that temporary install, and the second when it turns a folder into a package.
if (env._PACOTE_NO_PREPARE_) undoLinkToClone();
else if (env.npm_package_resolved) build();
