/** The form of a word that goes with a count. */
export const plural = (count: number, one: string, many = `${one}s`): string => (count === 1 ? one : many);

/** Such as "10,000". Loading the locale's rules would slow the start of the command line. */
export const formatCount = (count: number): string => String(count).replace(/\B(?=(?:\d{3})+$)/g, ',');

export const capitalized = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export const quotedList = (names: Iterable<string>): string => Array.from(names, (name) => `'${name}'`).join(', ');

/** Such as "a, b and 3 more". */
export function firstFew(names: readonly string[], most: number): string {
  const shown = names.slice(0, most).join(', ');
  return names.length > most ? `${shown} and ${formatCount(names.length - most)} more` : shown;
}
