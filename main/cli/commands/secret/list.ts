import type { SecretName } from '#shared/ipc/secrets';
import { toMap } from '#shared/value/plain';
import { listSecrets } from '../../../engine/vaults/list-secrets';
import { listFormat, printList, type Listing } from '../../output/list';
import { defineCommand } from '../../parsing/command';

const LISTING: Listing<SecretName> = {
  dataOf: toMap,
  columns: { Name: ({ name }) => name, Vault: ({ vault }) => vault },
};

export const command = defineCommand({
  details: 'No command prints the value of a secret.',
  options: { format: listFormat },
  async run({ format }, { context, stdout }) {
    const { secrets, keychainProblem } = await listSecrets(context);
    if (keychainProblem) context.log('warn', keychainProblem.message);
    await printList(stdout, secrets, LISTING, format);
  },
});
