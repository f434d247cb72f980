import { sameType } from '#shared/manifest/type-name';
import { group } from './accounts/group';
import { user } from './accounts/user';
import { command } from './command/command';
import { cron } from './cron/cron';
import { directory } from './directory/directory';
import { echo } from './echo/echo';
import { file } from './file/file';
import { gitConfig } from './git-config/git-config';
import { hostEntry } from './hosts/host-entry';
import type { BuiltIn } from './kit/built-in';
import { line } from './line/line';
import { link } from './link/link';
import { npmPackage } from './npm-package/npm-package';
import { osInfo } from './os-info/os-info';
import { apt } from './packages/apt';
import { brew } from './packages/brew';
import { runningProcess } from './process/process';
import { revert } from './revert/revert';
import { runCommandOnSet } from './run-command-on-set/run-command-on-set';
import { service } from './service/service';
import { setting } from './setting/setting';
import { timezone } from './timezone/timezone';
import { environmentVariable } from './variables/environment-variable';

/** Every built-in type, in the order of the reference documentation. */
export const builtIns: readonly BuiltIn[] = [
  file,
  directory,
  link,
  line,
  setting,
  user,
  group,
  service,
  hostEntry,
  cron,
  environmentVariable,
  timezone,
  gitConfig,
  npmPackage,
  command,
  revert,
  apt,
  brew,
  echo,
  osInfo,
  runningProcess,
  runCommandOnSet,
];

/** Finds a built-in type by name, ignoring case. */
export const builtInNamed = (type: string): BuiltIn | undefined => builtIns.find((each) => sameType(each.type, type));
