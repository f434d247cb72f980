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
import { tolerate } from '../process/tolerate';
import { environmentVault } from '../vaults/environment-vault';
import { keychainVault } from '../vaults/keychain';
import { invokeExtension } from './invoke-extension';

/** The output is one line: the value itself, or the wrapper `{"secureString": …}`. */
function answerIn(stdout: string): string | undefined {
  if (stdout === '') return undefined;
  const line = stdout.replace(/\r?\n$/, '');
  if (line.includes('\n')) throw failure('failed', 'It printed several lines, where one is expected.');
  const parsed = tryParseJson(line);
  const wrapped = isMap(parsed) && parsed.size === 1 ? parsed.get('secureString') : undefined;
  if (wrapped === null) return undefined;
  return typeof wrapped === 'string' ? wrapped : line;
}

async function ask(extension: ExtensionEntry, call: CommandInput, context: Context): Promise<string | undefined> {
  // The extension's messages may quote the secret, so hold them until it is known and can be redacted.
  const held: Parameters<Log>[] = [];
  try {
    const stdout = await invokeExtension(extension, extension.manifest.secret, call, {
      ...context,
      log: (...entry) => held.push(entry),
    });
    const answer = answerIn(stdout);
    if (answer !== undefined) context.secrets.remember(new Secret(answer));
    return answer;
  } finally {
    for (const entry of held) context.log(...entry);
  }
}

/** An installed secret extension, or a built-in one. */
interface Keeper {
  readonly type: string;
  readonly answer: () => Promise<string | undefined>;
}

function keepersFor(
  call: CommandInput & { secretName: string },
  installed: readonly ExtensionEntry[],
  context: Context,
): Keeper[] {
  const builtIn = [environmentVault, keychainVault].map(({ name, type, read }) => ({
    type,
    answer: async () => ((call.vault ?? name) === name ? read(call.secretName, context) : undefined),
  }));
  const able = installed.filter(({ manifest }) => manifest.secret);
  return [
    ...builtIn,
    ...able.map((extension) => ({ type: extension.type, answer: () => ask(extension, call, context) })),
  ];
}

function keepersOfType(name: string, type: string, keepers: readonly Keeper[]): Keeper[] {
  const named = keepers.filter((keeper) => sameType(keeper.type, type));
  if (named.length > 0) return named;
  throw failure('failed', `The secret '${name}' cannot be read: there is no secret extension '${type}'.`, {
    code: 'unknown-extension',
    hint: didYouMean(
      type,
      keepers.map((keeper) => keeper.type),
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
  const call = { secretName: name, vault: vault === '' ? undefined : vault };
  const keepers = keepersFor(call, catalog.extensions, context);
  const asked = extensionType === undefined ? keepers : keepersOfType(name, extensionType, keepers);
  const answers = new Map<string, string>();
  for (const keeper of asked) {
    const consequence = `The extension ${keeper.type} gave no answer for the secret '${name}'.`;
    const answer = await tolerate(keeper.answer(), consequence, context);
    if (answer === undefined) continue;
    context.secrets.remember(new Secret(answer));
    answers.set(keeper.type, answer);
  }

  const subject = `The secret '${name}'${call.vault === undefined ? '' : ` in the vault '${call.vault}'`}`;
  const [value, ...others] = new Set(answers.values());
  if (value === undefined) {
    throw failure('failed', `${subject} was not found.`, {
      code: 'secret-not-found',
      hint: `Store it with 'secret set', or give it in DSC_SECRET_<name>. These were asked: ${asked.map(({ type }) => type).join(', ')}.`,
    });
  }
  if (others.length > 0) {
    throw failure('failed', `${subject} has different values in ${[...answers.keys()].join(', ')}.`, {
      code: 'secret-ambiguous',
      hint: "Name the extension to use: secret('name', 'vault', 'Extension/Type').",
    });
  }
  return new Secret(value);
}
