// Calls into the system's C libraries, through the optional package koffi.
import { stat } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { getSystemErrorName } from 'node:util';
import type * as Koffi from 'koffi';
import { once } from '#shared/value/once';

export type NativeFunction = (...args: (Buffer | number | null)[]) => Promise<number>;

/**
 * Node looks for a package in every folder above this file. From a copy in /tmp it would find one that anybody put
 * there, so the package must belong to root or to whoever owns this file.
 */
async function isInstalledWithUs(name: string): Promise<boolean> {
  const paths = [createRequire(import.meta.url).resolve(name), new URL(import.meta.url)];
  const [found, own] = await Promise.all(paths.map((path) => stat(path)));
  return found?.uid === 0 || found?.uid === own?.uid;
}

/** Loaded on first use. The command line also runs as a lone file, without it. */
const loadKoffi = once(async (): Promise<typeof Koffi.default | undefined> => {
  try {
    return (await isInstalledWithUs('koffi')) ? (await import('koffi')).default : undefined;
  } catch {
    return undefined;
  }
});

/** An error with the same keys as those of `node:fs`. */
function systemError(syscall: string, errno: number): Error {
  const code = getSystemErrorName(-errno);
  return Object.assign(new Error(`${code}, ${syscall}`), { code, errno: -errno, syscall });
}

/**
 * Binds functions of libc by their C prototypes. Each must report failure by returning -1. They run in the thread pool,
 * so a lost share does not block the engine. Gives nothing if koffi is not installed.
 */
export async function bindLibc<Name extends string>(
  prototypes: Record<Name, string>,
): Promise<Record<Name, NativeFunction> | undefined> {
  const koffi = await loadKoffi();
  if (!koffi) return undefined;
  const libc = koffi.load(null);
  const bind = (prototype: string): NativeFunction => {
    const native = libc.func(prototype);
    return (...args) =>
      new Promise((resolve, reject) => {
        native.async(...args, (error: Error | null, result: number) => {
          if (error) reject(error);
          else if (result === -1) reject(systemError(native.info.name, koffi.errno()));
          else resolve(result);
        });
      });
  };
  const bound = Object.entries<string>(prototypes).map(([name, prototype]) => [name, bind(prototype)]);
  return Object.fromEntries(bound) as Record<Name, NativeFunction>;
}
