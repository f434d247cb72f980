import type { Context } from '../context';

export type VaultContext = Pick<Context, 'env' | 'signal'>;

/** A built-in secret extension. It serves the one vault called `name`. */
export interface Vault {
  readonly name: string;
  /** The extension type, for the third argument of `secret()`. */
  readonly type: string;
  /** Returns `undefined` if the secret is missing or the vault is unavailable. */
  readonly read: (name: string, context: VaultContext) => Promise<string | undefined>;
}
