import type { Context } from '../context';

export type VaultContext = Pick<Context, 'env' | 'signal'>;

/** A secret extension that is a part of this program. It answers for the one vault that it is named after. */
export interface Vault {
  readonly name: string;
  /** What the third argument of `secret()` calls it. */
  readonly type: string;
  /** Gives nothing for a secret that is not there, and where the vault itself is not. */
  readonly read: (name: string, context: VaultContext) => Promise<string | undefined>;
}
