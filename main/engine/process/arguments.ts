import type { Argument } from '#shared/manifest/command-model';
import type { ResourceEntry } from '#shared/manifest/entry';
import { MANIFEST_SUFFIXES } from '#shared/manifest/manifest-file';
import { formatJson } from '#shared/value/json';

/** The values for the placeholders in a command's arguments. */
export interface ArgumentValues {
  /** As JSON. Absent for "no input". */
  readonly input?: string;
  readonly whatIf?: boolean;
  /** The resource that the call is about: for an adapter, the adapted one. */
  readonly target?: Pick<ResourceEntry, 'type' | 'version' | 'path' | 'adaptedContent'>;
  readonly secretName?: string;
  readonly vault?: string;
  readonly file?: string;
}

function flagged(flag: string, value: string | undefined, includeQuotes = false): string[] {
  return value === undefined ? [] : [flag, includeQuotes ? `"${value}"` : value];
}

function expand(item: Argument, { input, whatIf, target, secretName, vault, file }: ArgumentValues): string[] {
  if (typeof item === 'string') return [item];
  if ('jsonInputArg' in item) return flagged(item.jsonInputArg, input ?? (item.mandatory ? '' : undefined));
  if ('resourceTypeArg' in item) return flagged(item.resourceTypeArg, target?.type);
  if ('resourceVersionArg' in item) return flagged(item.resourceVersionArg, target?.version);
  if ('resourcePathArg' in item) return flagged(item.resourcePathArg, target?.path, item.includeQuotes);
  if ('adaptedContentArg' in item) {
    return [item.adaptedContentArg, ...(target?.adaptedContent ? [formatJson(target.adaptedContent)] : [])];
  }
  if ('whatIfArg' in item) return whatIf ? [item.whatIfArg] : [];
  if ('extensionsArg' in item) return flagged(item.extensionsArg, MANIFEST_SUFFIXES.join(','), item.includeQuotes);
  if ('nameArg' in item) return flagged(item.nameArg, secretName);
  if ('vaultArg' in item) return flagged(item.vaultArg, vault);
  return flagged(item.fileArg, file).filter((part) => part !== '');
}

export const expandArguments = (items: readonly Argument[] = [], values: ArgumentValues): string[] =>
  items.flatMap((item) => expand(item, values));
