/** The built-in types whose whole work is on the disk, at a `path` that may be relative. */
export const DISK_TYPES = ['File', 'Directory', 'Link', 'Line', 'Setting'].map((name) => `DscConsole/${name}`);
