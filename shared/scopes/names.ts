import { failure } from '../problem/failure';

/** The layers that every node has: the first and the last. No scope type may take their names. */
export const DEFAULT_LAYER = 'Default';
export const NODE_SCOPE = 'Node';

const MAX_NAME_LENGTH = 253;

/**
 * Why a name is invalid, as the end of a sentence. Scope types, scope values and nodes are all used as folder names.
 */
export function whyNotAName(name: string): string | undefined {
  if (name === '') return 'cannot be empty';
  if (/[/\\<>"|?*\p{Cc}]/u.test(name)) return 'names a folder, so it cannot hold any of / \\ < > " | ? *';
  if (/^[.\s]|[.\s]$/.test(name)) return 'names a folder, so it cannot start or end with a dot or a space';
  return name.length > MAX_NAME_LENGTH ? `cannot be longer than ${MAX_NAME_LENGTH} characters` : undefined;
}

export function whyNotAScopeType(name: string): string | undefined {
  const isBuiltIn = [DEFAULT_LAYER, NODE_SCOPE].some((own) => own.toLowerCase() === name.toLowerCase());
  return isBuiltIn ? 'is built in: Default is always the first layer, and Node the last' : whyNotAName(name);
}

export function requireName(kind: 'node' | 'scope type' | 'scope value', name: string): string {
  const reason = kind === 'scope type' ? whyNotAScopeType(name) : whyNotAName(name);
  if (reason) throw failure('input', `The ${kind} '${name}' ${reason}.`, { code: 'invalid-name' });
  return name;
}
