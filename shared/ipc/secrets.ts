import { z } from 'zod';
import type { Diagnostic } from '../problem/diagnostic';
import { call } from './contract';

export interface SecretName {
  readonly name: string;
  readonly vault: string;
}

/** Names only. No call returns a secret's value. */
export interface SecretListing {
  readonly secrets: readonly SecretName[];
  /** Why the keychain cannot be used, if it cannot. */
  readonly keychainProblem?: Diagnostic;
}

export const secretCalls = {
  listSecrets: call({ input: z.void(), output: z.custom<SecretListing>() }),
  storeSecret: call({ input: z.strictObject({ name: z.string(), value: z.string() }), output: z.void() }),
  removeSecret: call({ input: z.strictObject({ name: z.string() }), output: z.void() }),
};
