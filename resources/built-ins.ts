import { command } from './command/command';
import { directory } from './directory/directory';
import { echo } from './echo/echo';
import { file } from './file/file';
import type { BuiltIn } from './kit/built-in';
import { line } from './line/line';
import { link } from './link/link';
import { osInfo } from './os-info/os-info';
import { apt } from './packages/apt';
import { brew } from './packages/brew';
import { runningProcess } from './process/process';
import { runCommandOnSet } from './run-command-on-set/run-command-on-set';
import { setting } from './setting/setting';

/** In the order of the reference. */
export const builtIns: readonly BuiltIn[] = [
  file,
  directory,
  link,
  line,
  setting,
  command,
  apt,
  brew,
  echo,
  osInfo,
  runningProcess,
  runCommandOnSet,
];
