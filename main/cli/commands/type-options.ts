import { isTypeFilter, isTypeName } from '#shared/manifest/type-name';
import { parsed, usageFailure, type OptionSpec } from '../parsing/options';

export function parseTypeName(given: string): string {
  if (isTypeName(given)) return given;
  throw usageFailure(`'${given}' is not a type name.`, "A type looks like 'Owner.Area/Name'. See 'resource list'.");
}

export const typeFilter = (flags: string, description: string): OptionSpec<string | undefined> =>
  parsed(flags, `${description} * stands for any characters.`, (filter) => {
    if (isTypeFilter(filter)) return filter;
    const hint = /^[\w.]+$/.test(filter) ? `To search for it, use '*${filter}*'.` : "Use 'Owner/Name' or 'Owner/*'.";
    throw usageFailure(`'${filter}' is neither a type name nor a pattern with a '*'.`, hint);
  });
