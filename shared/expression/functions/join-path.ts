/** A drive, or the server and share of a network path. */
const WINDOWS_PREFIX = /^(?:[a-z]:|[\\/]{2}[^\\/]+[\\/][^\\/]+)/i;

function appendPosix(base: string, part: string): string {
  if (part.startsWith('/')) return part;
  return base === '' || base.endsWith('/') ? base + part : `${base}/${part}`;
}

function appendWindows(base: string, part: string): string {
  if (WINDOWS_PREFIX.test(part)) return part;
  if (/^[\\/]/.test(part)) return (WINDOWS_PREFIX.exec(base)?.[0] ?? '') + part;
  return base === '' || /[\\/]$/.test(base) ? base + part : `${base}\\${part}`;
}

/** Unlike Node's `join`, it leaves `..` and doubled separators as they are written. */
export const joinPath = (parts: readonly string[], isWindows: boolean): string =>
  parts.reduce(isWindows ? appendWindows : appendPosix, '');
