import { isElevated } from '#platform/elevation';
import { isOwnSecret, isWindows, variableOf } from '#platform/environment';
import { findExecutable } from '#platform/find-executable';
import { describeOs } from '#platform/os-info';
import type { Machine } from '#shared/expression/scope';
import type { InstalledExtensions } from '#shared/manifest/entry';
import { toMap } from '#shared/value/plain';
import { Secret } from '#shared/value/secret';
import type { Context, Environment } from './context';
import { lookUpSecret } from './extensions/secret';

function systemRootOf(env: Environment): string {
  const given = variableOf(env, 'DSC_SYSTEM_ROOT');
  if (!isWindows) return given ?? '/';
  return (given ?? variableOf(env, 'SYSTEMDRIVE') ?? 'C:').replace(/^[a-z]:$/i, '$&\\');
}

function environmentVariable(name: string, { env, secrets }: Context): string | Secret | undefined {
  const text = variableOf(env, name);
  if (text === undefined || !isOwnSecret(name)) return text;
  const secret = new Secret(text);
  secrets.remember(secret);
  return secret;
}

/** This machine as expressions see it. Without a catalog, `secret()` uses only the built-in vaults. */
export function machineOf(context: Context, catalog: InstalledExtensions = { extensions: [] }): Machine {
  return {
    isWindows,
    systemRoot: systemRootOf(context.env),
    environmentVariable: (name) => environmentVariable(name, context),
    describe: async () =>
      toMap({ os: await describeOs(), security: (await isElevated(context)) ? 'elevated' : 'restricted' }),
    which: (name) => findExecutable(name, context),
    secret: (name, vault, extension) => lookUpSecret(name, vault, extension, catalog, context),
  };
}
