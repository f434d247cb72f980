// The launcher's own code cache, for a Node that the build made none for. What it holds is run, so it is used only
// where no other user could have written it. Whatever goes wrong here costs some speed and nothing else.
const fs = require('node:fs');
const { dirname, isAbsolute, join, resolve } = require('node:path');

const WRITABLE_BY_OTHERS = 0o022;
const STICKY = 0o1000;

/** The cache folder of platform/folders.ts, which is in the bundle and so not yet at hand. */
function cacheFolder({ DSC_CONSOLE_HOME, XDG_CACHE_HOME = '', HOME = '' }) {
  // On Windows an elevated process shares its folders with the user's ordinary ones.
  if (process.platform === 'win32') return undefined;
  if (DSC_CONSOLE_HOME) return resolve(DSC_CONSOLE_HOME, 'cache');
  if (isAbsolute(XDG_CACHE_HOME)) return join(XDG_CACHE_HOME, 'dsc-console');
  if (!isAbsolute(HOME)) return undefined;
  return join(HOME, process.platform === 'darwin' ? 'Library/Caches' : '.cache', 'dsc-console');
}

/** Whether only this user and root can change the path. In a sticky folder such as /tmp, nobody else can replace it. */
function isPrivate(path, isAncestor = false) {
  const { uid, mode } = fs.lstatSync(path);
  const isClosed = !(mode & WRITABLE_BY_OTHERS) || (isAncestor && Boolean(mode & STICKY));
  if (!isClosed || (uid !== 0 && uid !== process.geteuid())) return false;
  return dirname(path) === path || isPrivate(dirname(path), true);
}

/** Gives the real path of a private folder, and makes it only inside another one. */
function privateFolder(path, isAncestor = false) {
  if (!fs.existsSync(path)) {
    if (!privateFolder(dirname(path), true)) return undefined;
    fs.mkdirSync(path, { mode: 0o700 });
  }
  const real = fs.realpathSync.native(path);
  return isPrivate(real, isAncestor) ? real : undefined;
}

const base = cacheFolder(process.env);

exports.read = (name) => {
  try {
    const path = base && fs.realpathSync.native(join(base, 'code', name));
    return path && isPrivate(dirname(path)) && isPrivate(path) ? fs.readFileSync(path) : undefined;
  } catch {
    return undefined;
  }
};

exports.write = (name, makeContent) => {
  let draft;
  try {
    const folder = base && privateFolder(join(base, 'code'));
    if (!folder) return;
    draft = join(folder, `${name}.${process.pid}`);
    fs.writeFileSync(draft, makeContent(), { flag: 'wx', mode: 0o600, flush: true });
    fs.renameSync(draft, join(folder, name));
  } catch {
    if (draft && fs.existsSync(draft)) fs.rmSync(draft);
  }
};
