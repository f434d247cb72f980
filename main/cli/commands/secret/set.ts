import { requireKeychain, storeSecret } from '../../../engine/vaults/keychain';
import { readStdin } from '../../input';
import { defineCommand } from '../../parsing/command';
import { required, text } from '../../parsing/options';
import type { Session } from '../../session';
import { askUnseen } from './prompt';

async function readValue(name: string, session: Session): Promise<string> {
  const stdin = session.host.stdin();
  if ('isTTY' in stdin && stdin.isTTY === true) return askUnseen(`Value of '${name}': `, session.host);
  return (await readStdin(session)).text.replace(/\r?\n$/, '');
}

export const command = defineCommand({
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
