import { userInfo } from 'node:os';
import { isAbsolute, join, posix, resolve, win32 } from 'node:path';
import type { Environment } from './environment';

/** Where the console and the command line keep their own files. None is created until something is written to it. */
export interface StorageFolders {
  /** What the user chose, such as preferences. */
  readonly config: string;
  /** What happened, such as the history of runs. */
  readonly state: string;
  /** Data that can be regenerated. */
  readonly cache: string;
}

const NAME = 'dsc-console';

/** Stands for a home folder that nothing names. Nothing is found in it, and `makeFolder` refuses to make it. */
export const UNKNOWN_HOME = '/$HOME';

/** An empty or relative variable is ignored, as it would put our files into each working directory. */
export function homeFolder(env: Environment, platform: NodeJS.Platform): string {
  const [name, paths] = platform === 'win32' ? ['USERPROFILE', win32] : ['HOME', posix];
  const given = env[name] ?? process.env[name];
  if (given && paths.isAbsolute(given)) return given;
  try {
    return userInfo().homedir || UNKNOWN_HOME;
  } catch {
    // A container may run as an id that has no entry in the user database.
    return UNKNOWN_HOME;
  }
}

function usualFolders(env: Environment, platform: NodeJS.Platform): StorageFolders {
  const home = homeFolder(env, platform);
  if (platform === 'win32') {
    const local = join(env.LOCALAPPDATA ?? join(home, 'AppData', 'Local'), NAME);
    const config = join(env.APPDATA ?? join(home, 'AppData', 'Roaming'), NAME);
    return { config, state: join(local, 'state'), cache: join(local, 'cache') };
  }
  if (platform === 'darwin') {
    const config = join(home, 'Library', 'Application Support', NAME);
    return { config, state: join(config, 'state'), cache: join(home, 'Library', 'Caches', NAME) };
  }
  return {
    config: join(home, '.config', NAME),
    state: join(home, '.local', 'state', NAME),
    cache: join(home, '.cache', NAME),
  };
}

/** `DSC_CONSOLE_HOME` puts all three in one folder. Otherwise the XDG variables apply, on every platform. */
export function storageFolders(env: Environment, platform: NodeJS.Platform = process.platform): StorageFolders {
  const usual = usualFolders(env, platform);
  const folder = (kind: keyof StorageFolders, xdgBase: string | undefined): string => {
    if (env.DSC_CONSOLE_HOME) return resolve(env.DSC_CONSOLE_HOME, kind);
    return xdgBase && isAbsolute(xdgBase) ? join(xdgBase, NAME) : usual[kind];
  };
  return {
    config: folder('config', env.XDG_CONFIG_HOME),
    state: folder('state', env.XDG_STATE_HOME),
    cache: folder('cache', env.XDG_CACHE_HOME),
  };
}
