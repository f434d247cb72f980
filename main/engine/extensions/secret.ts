import type { ExtensionEntry, InstalledExtensions } from '#shared/manifest/entry';
import { sameType } from '#shared/manifest/type-name';
import { failure } from '#shared/problem/failure';
import { didYouMean } from '#shared/problem/suggest';
import type { Log } from '#shared/run/log';
import { tryParseJson } from '#shared/value/json';
import { Secret } from '#shared/value/secret';
import { isMap } from '#shared/value/value';
import type { Context } from '../context';
import type { CommandInput } from '../process/invoke';
import { warnOnFailure } from '../process/warn-on-failure';
import { environmentVault } from '../vaults/environment-vault';
import { keychainVault } from '../vaults/keychain';
import { invokeExtension } from './invoke-extension';

/** The output is one line: the value itself, or the wrapper `{"secureString": …}`. */
function parseSecretOutput(stdout: string): string | undefined {
  if (stdout === '') return undefined;
  const line = stdout.replace(/\r?\n$/, '');
  if (line.includes('\n')) throw failure('failed', 'It printed several lines, where one is expected.');
  const parsed = tryParseJson(line);
  const wrapped = isMap(parsed) && parsed.size === 1 ? parsed.get('secureString') : undefined;
  if (wrapped === null) return undefined;
  return typeof wrapped === 'string' ? wrapped : line;
}

async function readFromExtension(
  extension: ExtensionEntry,
  input: CommandInput,
  context: Context,
): Promise<string | undefined> {
  // The extension's messages may quote the secret, so hold them until it is known and can be redacted.
  const held: Parameters<Log>[] = [];
  try {
    const stdout = await invokeExtension(extension, extension.manifest.secret, input, {
      ...context,
      log: (...entry) => held.push(entry),
    });
    const secret = parseSecretOutput(stdout);
    if (secret !== undefined) context.secrets.remember(new Secret(secret));
    return secret;
  } finally {
    for (const entry of held) context.log(...entry);
  }
}

/** An installed secret extension, or a built-in one. */
interface SecretSource {
  readonly type: string;
  readonly read: () => Promise<string | undefined>;
}

function secretSourcesFor(
  input: CommandInput & { secretName: string },
  installed: readonly ExtensionEntry[],
  context: Context,
): SecretSource[] {
  const builtIn = [environmentVault, keychainVault].map(({ name, type, read }) => ({
    type,
    read: async () => ((input.vault ?? name) === name ? read(input.secretName, context) : undefined),
  }));
  const withSecretOperation = installed.filter(({ manifest }) => manifest.secret);
  return [
    ...builtIn,
    ...withSecretOperation.map((extension) => ({
      type: extension.type,
      read: () => readFromExtension(extension, input, context),
    })),
  ];
}

function sourcesOfType(name: string, type: string, sources: readonly SecretSource[]): SecretSource[] {
  const named = sources.filter((source) => sameType(source.type, type));
  if (named.length > 0) return named;
  throw failure('failed', `The secret '${name}' cannot be read: there is no secret extension '${type}'.`, {
    code: 'unknown-extension',
    hint: didYouMean(
      type,
      sources.map((source) => source.type),
    ),
  });
}

/** Asks every secret extension, or just the one of that type. The value is remembered in `context.secrets`. */
export async function lookUpSecret(
  name: string,
  vault: string | undefined,
  extensionType: string | undefined,
  catalog: InstalledExtensions,
  context: Context,
): Promise<Secret> {
  const input = { secretName: name, vault: vault === '' ? undefined : vault };
  const sources = secretSourcesFor(input, catalog.extensions, context);
  const asked = extensionType === undefined ? sources : sourcesOfType(name, extensionType, sources);
  const secrets = new Map<string, string>();
  for (const source of asked) {
    const consequence = `The extension ${source.type} gave no answer for the secret '${name}'.`;
    const secret = await warnOnFailure(source.read(), consequence, context);
    if (secret === undefined) continue;
    context.secrets.remember(new Secret(secret));
    secrets.set(source.type, secret);
  }

  const subject = `The secret '${name}'${input.vault === undefined ? '' : ` in the vault '${input.vault}'`}`;
  const [value, ...others] = new Set(secrets.values());
  if (value === undefined) {
    throw failure('failed', `${subject} was not found.`, {
      code: 'secret-not-found',
      hint: `Store it with 'secret set', or give it in DSC_SECRET_<name>. These were asked: ${asked.map(({ type }) => type).join(', ')}.`,
    });
  }
  if (others.length > 0) {
    throw failure('failed', `${subject} has different values in ${[...secrets.keys()].join(', ')}.`, {
      code: 'secret-ambiguous',
      hint: "Name the extension to use: secret('name', 'vault', 'Extension/Type').",
    });
  }
  return new Secret(value);
}
