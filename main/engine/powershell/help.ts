// The comments that describe a class or a property.

export interface Help {
  readonly summary?: string;
  /** By the property's name in lower case. */
  readonly parameters: ReadonlyMap<string, string>;
}

/** Other words are not keywords: a line of the text may start with ".NET". */
const KEYWORD =
  /^[ \t]*\.(SYNOPSIS|DESCRIPTION|PARAMETER|EXAMPLE|INPUTS|OUTPUTS|NOTES|LINK|COMPONENT|ROLE|FUNCTIONALITY|NAME)\b[ \t]*(\S*)[ \t]*$/im;

const asParagraph = (text: string): string | undefined => text.replace(/\s+/g, ' ').trim() || undefined;

/** The text of the comment that ends just above a line, counted from 1. */
export function commentAbove(lines: readonly string[], line: number): string {
  let end = line - 1;
  // A block of help may be set off by a blank line. A line comment that is set off belongs to something else.
  if (lines[end - 1]?.trim() === '' && lines[end - 2]?.trimEnd().endsWith('#>')) end--;
  let start = end;
  if (lines[end - 1]?.trimEnd().endsWith('#>')) {
    while (start > 0 && !lines[--start]?.includes('<#'));
    // A block that follows code on its line describes that code.
    return /^\s*<#+([^]*?)#+>\s*$/.exec(lines.slice(start, end).join('\n'))?.[1] ?? '';
  }
  while (/^\s*#(?!(?:region|endregion|requires)\b)/i.test(lines[start - 1] ?? '')) start--;
  return lines
    .slice(start, end)
    .map((text) => text.replace(/^\s*#+(?:[-=*#\s]*$)?/, ''))
    .join('\n');
}

/** Reads comment-based help. A comment without its keywords is all summary. */
export function parseHelp(comment: string): Help {
  const [lead = '', ...parts] = comment.split(KEYWORD);
  const sections = new Map<string, string | undefined>();
  const parameters = new Map<string, string>();
  for (let at = 0; at < parts.length; at += 3) {
    const [keyword = '', name = '', body = ''] = parts.slice(at, at + 3);
    const text = asParagraph(body);
    // A description can fill pages.
    if (keyword.toUpperCase() !== 'PARAMETER')
      sections.set(keyword.toUpperCase(), asParagraph(body.trim().split(/\n\s*\n/)[0] ?? ''));
    else if (text !== undefined) parameters.set(name.toLowerCase(), text);
  }
  return { summary: sections.get('SYNOPSIS') ?? sections.get('DESCRIPTION') ?? asParagraph(lead), parameters };
}
