import { removeSecret } from '../../../engine/vaults/keychain';
import { defineCommand } from '../../parsing/command';
import { required, text } from '../../parsing/options';

export const command = defineCommand({
  options: { name: required(text('<name>', 'The name that it was stored under.')) },
  run: ({ name }, { context }) => removeSecret(name, context),
});
