// Monaco's hover takes only Markdown, and manifests and documents write parts of what it shows.

/** Markdown that shows as exactly this text, without links or images. */
export const literalMarkdown = (text: string): string =>
  text.replace(/[!-/:-@[-`{-~]/g, '\\$&').replace(/[ \t]*\r?\n[ \t]*/g, '  \n');

/** The fence is longer than any run of backticks in the text. */
export function codeMarkdown(text: string, language: string): string {
  const longest = Math.max(2, ...Array.from(text.matchAll(/`+/g), ([run]) => run.length));
  const fence = '`'.repeat(longest + 1);
  return `${fence}${language}\n${text}\n${fence}`;
}
