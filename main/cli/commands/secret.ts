import { createInterface } from 'node:readline';
import type { SecretName } from '#shared/ipc/secrets';
import { failure } from '#shared/problem/failure';
import { toMap } from '#shared/value/plain';
import { warnIfGarbled } from '../../engine/input/read-text-file';
import { removeSecret, requireKeychain, storeSecret } from '../../engine/vaults/keychain';
import { listSecrets } from '../../engine/vaults/list-secrets';
import type { CliProcess } from '../cli-process';
import { readStdin } from '../input';
import { listFormat, printList, type Listing } from '../output/list';
import { printableLine } from '../output/style';
import { defineCommand, subcommand, type Command } from '../parsing/command';
import { required, text } from '../parsing/options';
import type { Session } from '../session';

/** Reads a line from the terminal without echoing it: the readline interface is given no output stream. */
export function promptHidden(
  question: string,
  { stdin, stderr, signal }: Pick<CliProcess, 'stdin' | 'stderr' | 'signal'>,
): Promise<string> {
  const lines = createInterface({ input: stdin(), terminal: true, historySize: 0, signal });
  stderr.write(printableLine(question));
  return new Promise((resolve, reject) => {
    lines.once('line', (line) => {
      resolve(line);
      lines.close();
    });
    lines.once('close', () => {
      stderr.write('\n');
      reject(failure('cancelled', 'No value was given, so nothing was stored.'));
    });
  });
}

async function readValue(name: string, session: Session): Promise<string> {
  const stdin = session.cliProcess.stdin();
  if ('isTTY' in stdin && stdin.isTTY === true) return promptHidden(`Value of '${name}': `, session.cliProcess);
  return warnIfGarbled(await readStdin(session), session.context).text.replace(/\r?\n$/, '');
}

const setCommand = defineCommand({
  details:
    'The value is asked for, or read from stdin without its last line end. It is never an argument, which other ' +
    'users could see. Where there is no keychain, nothing is stored.',
  examples: { 'Store a key from a file': 'secret set tls-key < server.key' },
  options: { name: required(text('<name>', 'What secret() will call it.')) },
  async run({ name }, session) {
    await requireKeychain(name, session.context);
    await storeSecret(name, await readValue(name, session), session.context);
  },
});

const LISTING: Listing<SecretName> = {
  dataOf: toMap,
  columns: { Name: ({ name }) => name, Vault: ({ vault }) => vault },
};

const listCommand = defineCommand({
  details: 'No command prints the value of a secret.',
  options: { format: listFormat },
  async run({ format }, { context, stdout }) {
    const { secrets, keychainProblem } = await listSecrets(context);
    if (keychainProblem) context.log('warn', keychainProblem.message);
    await printList(stdout, secrets, LISTING, format);
  },
});

const removeCommand = defineCommand({
  options: { name: required(text('<name>', 'The name that it was stored under.')) },
  run: ({ name }, { context }) => removeSecret(name, context),
});

export const command: Command = {
  details:
    "A document reads a secret with secret('name'). It comes from the operating system's keychain, from the " +
    'environment variable DSC_SECRET_<name>, or from an installed secret extension.',
  examples: { 'Store a secret, which is asked for': 'secret set db-password' },
  commands: {
    set: subcommand('Store a secret in the keychain.', setCommand),
    list: subcommand('List the names of the secrets in the keychain and the environment.', listCommand),
    remove: subcommand('Remove a secret from the keychain.', removeCommand),
  },
};
