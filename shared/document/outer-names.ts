import { valueAt } from '../value/value';
import { groupKindOf, type Instance } from './document';

export type Section = 'parameters' | 'variables';

/** The path of an instance is that of its document, then `resources` and its index or name. */
const documentDeclares = ({ origin: { parsed, path } }: Instance, section: Section, name: string): boolean =>
  valueAt(parsed.value, [...path.slice(0, -2), section, name]) !== undefined;

/**
 * The hint for a nested document that reads a name which a document around it declares.
 * @param holders The groups and Includes that lead to the nested document, from the outermost.
 */
export function outerNameHint(holders: readonly Instance[], section: Section, name: string): string | undefined {
  const holder = holders.at(-1);
  if (!holder || !holders.some((outer) => documentDeclares(outer, section, name))) return undefined;
  const rule = `has its own ${section}, and cannot read those of the document around it.`;
  const passIt = "pass its value in the Include's 'parametersContent'";
  if (groupKindOf(holder.type) === 'include') {
    return `An included document, like a group, ${rule} Declare it as a parameter there, and ${passIt}.`;
  }
  const declare = section === 'parameters' ? 'with a defaultValue' : 'again';
  return `A group ${rule} Declare it ${declare} in the group's '${section}', or use a Microsoft.DSC/Include and ${passIt}.`;
}
