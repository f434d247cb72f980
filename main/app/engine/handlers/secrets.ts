import type { secretCalls } from '#shared/ipc/secrets';
import { Secret } from '#shared/value/secret';
import { removeSecret, storeSecret } from '../../../engine/vaults/keychain';
import { listSecrets } from '../../../engine/vaults/list-secrets';
import type { EngineHandlers } from '../session';

export const secretHandlers: EngineHandlers<typeof secretCalls> = {
  listSecrets: (_, { context }) => listSecrets(context),
  storeSecret({ name, value }, { context }) {
    context.secrets.remember(new Secret(value));
    return storeSecret(name, value, context);
  },
  removeSecret: ({ name }, { context }) => removeSecret(name, context),
};
