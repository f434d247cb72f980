// The comments that describe a class or a property.

export interface Help {
  readonly summary?: string;
  /** By the property's name in lower case. */
  readonly parameters: ReadonlyMap<string, string>;
}

const asParagraph = (text: string): string | undefined => text.replace(/\s+/g, ' ').trim() || undefined;

/** The text of the comment that ends just above a line, counted from 1. */
export function commentAbove(lines: readonly string[], line: number): string {
  let end = line - 1;
  // A block of help may be set off by a blank line. A line comment that is set off belongs to something else.
  if (lines[end - 1]?.trim() === '' && lines[end - 2]?.trimEnd().endsWith('#>')) end--;
  const isBlock = lines[end - 1]?.trimEnd().endsWith('#>') === true;
  let start = end;
  if (isBlock) while (start > 0 && !lines[--start]?.includes('<#'));
  else while (/^\s*#(?!(?:end)?region\b)/i.test(lines[start - 1] ?? '')) start--;
  const text = lines.slice(start, end).join('\n');
  return isBlock ? text.replace(/^[^]*?<#+|#+>\s*$/g, '') : text.replace(/^\s*#+/gm, '');
}

/** Reads comment-based help. A comment without its keywords is all summary. */
export function parseHelp(comment: string): Help {
  const [lead = '', ...parts] = comment.split(/^[ \t]*\.([A-Z]+)[ \t]*(\S*)[ \t]*$/im);
  const sections = new Map<string, string | undefined>();
  const parameters = new Map<string, string>();
  for (let at = 0; at < parts.length; at += 3) {
    const [keyword = '', name = '', body = ''] = parts.slice(at, at + 3);
    const text = asParagraph(body);
    if (keyword.toUpperCase() !== 'PARAMETER') sections.set(keyword.toUpperCase(), text);
    else if (text !== undefined) parameters.set(name.toLowerCase(), text);
  }
  return { summary: sections.get('SYNOPSIS') ?? sections.get('DESCRIPTION') ?? asParagraph(lead), parameters };
}
