import type { SecretListing, SecretName } from '#shared/ipc/secrets';
import { asFailure } from '#shared/problem/failure';
import { environmentVault, namesInEnvironment } from './environment-vault';
import { keychainVault, listKeychainNames } from './keychain';
import type { Vault, VaultContext } from './vault';

const inVault = ({ name: vault }: Vault, names: string[]): SecretName[] =>
  names.sort().map((name) => ({ name, vault }));

/** Lists the secrets in the built-in vaults. Installed extensions cannot list theirs. */
export async function listSecrets(context: VaultContext): Promise<SecretListing> {
  const ofEnvironment = inVault(environmentVault, namesInEnvironment(context.env));
  try {
    return { secrets: [...inVault(keychainVault, await listKeychainNames(context)), ...ofEnvironment] };
  } catch (error) {
    return { secrets: ofEnvironment, keychainProblem: asFailure(error).diagnostics[0] };
  }
}
