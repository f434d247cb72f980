/** Text that is HTML or XML already. Only `markup` makes one, so all else that goes into a page is escaped. */
export class Markup {
  constructor(readonly source: string) {}
}

type Part = Markup | string | number | undefined | false | readonly Part[];

const ENTITIES: Partial<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
  '\t': '&#9;',
  '\n': '&#10;',
  '\r': '&#13;',
};

/** Also matches characters that XML forbids, and bidirectional controls. Those are written as visible escapes. */
const SPECIAL = /[&<>"'\p{Cc}\p{Cs}\ufffe\uffff\u202a-\u202e\u2066-\u2069]/gu;

const escaped = (text: string): string =>
  text.replace(SPECIAL, (found) => ENTITIES[found] ?? `\\u${found.charCodeAt(0).toString(16).padStart(4, '0')}`);

function sourceOf(part: Part): string {
  if (part === undefined || part === false) return '';
  if (part instanceof Markup) return part.source;
  return typeof part === 'object' ? part.map(sourceOf).join('') : escaped(String(part));
}

/** A template tag that escapes its values, for use in element content or a quoted attribute. */
export const markup = (template: TemplateStringsArray, ...parts: readonly Part[]): Markup =>
  new Markup(template.map((source, index) => source + sourceOf(parts[index])).join(''));
