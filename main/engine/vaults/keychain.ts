import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type * as Keyring from '@napi-rs/keyring';
import type { Environment } from '#platform/environment';
import { failure, Failure, messageOf } from '#shared/problem/failure';
import type { Vault, VaultContext } from './vault';

const SERVICE = 'dsc-console';
/** Without this, the library falls back to the kernel's keyring, which is cleared at a restart. */
const PERSISTENT_STORE: Keyring.EntryOptions = { linux: { store: 'secret-service' } };

/** The hints for when there is no keychain. */
const NO_KEYCHAIN_HINTS = {
  store: 'Give the secret in the environment variable DSC_SECRET_<name>, or install a secret extension.',
  remove: 'If it was stored from a desktop session, remove it there. For one in DSC_SECRET_<name>, unset the variable.',
};

const noKeychain = (reason: string, hint: string): Failure =>
  failure('failed', `There is no keychain to keep secrets in: ${reason}.`, { code: 'no-keychain', hint });

/** Check this first: without a session bus, the D-Bus library would try to start one. */
function hasSessionBus({ DBUS_SESSION_BUS_ADDRESS: address, XDG_RUNTIME_DIR: runtime }: Environment): boolean {
  if (address) return !/^(?:disabled|autolaunch):/.test(address);
  return runtime !== undefined && existsSync(join(runtime, 'bus'));
}

async function loadKeyring({ env }: VaultContext, hint = NO_KEYCHAIN_HINTS.store): Promise<typeof Keyring> {
  if (!['win32', 'darwin'].includes(process.platform) && !hasSessionBus(env)) {
    throw noKeychain('this session has no D-Bus, through which one is reached', hint);
  }
  return import('@napi-rs/keyring').catch(() => {
    throw noKeychain('the optional package @napi-rs/keyring is not installed for this system', hint);
  });
}

const causeOf = (error: unknown): string => (messageOf(error).split('\n')[0] ?? '').replace(/\.$/, '');

async function openEntry(
  name: string,
  context: VaultContext,
  hint = NO_KEYCHAIN_HINTS.store,
): Promise<Keyring.AsyncEntry> {
  if (!/^\P{Cc}{1,200}$/u.test(name) || name !== name.trim()) {
    throw failure('input', "A secret's name is one line of up to 200 characters, with no space at either end.");
  }
  const { AsyncEntry } = await loadKeyring(context, hint);
  try {
    return new AsyncEntry(SERVICE, name, PERSISTENT_STORE);
  } catch (error) {
    throw noKeychain(`no keychain service answers (${causeOf(error)})`, hint);
  }
}

const keychainError = (action: string) => (error: unknown) => {
  throw failure('failed', `The keychain could not ${action}: ${causeOf(error)}.`, {
    code: 'keychain',
    hint: 'If it is locked, unlock it and try again.',
  });
};

/** Throws, with the reason, if a secret of this name could not be stored. */
export async function requireKeychain(name: string, context: VaultContext): Promise<void> {
  await openEntry(name, context);
}

export async function storeSecret(name: string, value: string, context: VaultContext): Promise<void> {
  const entry = await openEntry(name, context);
  if (value === '') throw failure('input', `The value for the secret '${name}' is empty, so nothing was stored.`);
  await entry.setPassword(value).catch(keychainError(`store the secret '${name}'`));
}

export async function removeSecret(name: string, context: VaultContext): Promise<void> {
  const entry = await openEntry(name, context, NO_KEYCHAIN_HINTS.remove);
  if (await entry.deleteCredential().catch(keychainError(`remove the secret '${name}'`))) return;
  throw failure('failed', `There is no secret '${name}' in the keychain.`, { code: 'secret-not-found' });
}

export async function listKeychainNames(context: VaultContext): Promise<string[]> {
  await requireKeychain(SERVICE, context);
  const { findCredentialsAsync } = await loadKeyring(context);
  return (await findCredentialsAsync(SERVICE).catch(keychainError('be listed'))).map(({ account }) => account);
}

export const keychainVault: Vault = {
  name: 'keychain',
  type: 'DscConsole/Keychain',
  async read(name, context) {
    const entry = await openEntry(name, context).catch((error: unknown) => {
      if (error instanceof Failure) return undefined;
      throw error;
    });
    return (await entry?.getPassword().catch(keychainError(`read the secret '${name}'`))) ?? undefined;
  },
};
