import { formatPlace, type Diagnostic, type Place } from '#shared/problem/diagnostic';
import { printable, printableLine, type Style } from './style';

/** How much of a long line is shown on each side of the fault. */
const CONTEXT_CHARACTERS = 70;

/** A document written on one line would be quoted whole, with any secret in it. */
const isWholeDocument = (line: number, excerpt: string): boolean => line === 1 && /^\s*\{./.test(excerpt);

const spacesForTabs = (text: string): string => printable(text).replaceAll('\t', '  ');

/** The source line, and under it carets along the part that is at fault. */
function quote({ line, column, range, excerpt }: Place, style: Style): string[] {
  if (!excerpt || isWholeDocument(line, excerpt)) return [];
  const at = column - 1;
  const lead = spacesForTabs(
    at > CONTEXT_CHARACTERS ? `…${excerpt.slice(at - CONTEXT_CHARACTERS, at)}` : excerpt.slice(0, at).padEnd(at),
  );
  const rest =
    excerpt.length - at > CONTEXT_CHARACTERS ? `${excerpt.slice(at, at + CONTEXT_CHARACTERS)}…` : excerpt.slice(at);
  const fault = spacesForTabs(rest.slice(0, range.end - range.start));
  const gutter = (label: string): string => style.dim(`  ${label.padStart(String(line).length)} |`);
  return [
    `${gutter(String(line))} ${lead}${spacesForTabs(rest)}`,
    `${gutter('')} ${' '.repeat(lead.length)}${style.red('^'.repeat(Math.max(1, fault.length)))}`,
  ];
}

/** Lines after the first are indented, so that none can be mistaken for a separate message. */
export const withHangingIndent = (text: string): string => printable(text.trimEnd().replace(/\r?\n/g, '\n    '));

/** Formats a diagnostic as a compiler does: the location and message, the source line, and a hint. */
export function diagnosticText({ place, message, hint }: Diagnostic, style: Style): string {
  const heading = place ? `${style.bold(`${printableLine(formatPlace(place))}:`)} ` : '';
  return [
    heading + withHangingIndent(message),
    ...(place ? quote(place, style) : []),
    ...(hint ? [`  ${style.cyan('hint:')} ${withHangingIndent(hint)}`] : []),
  ].join('\n');
}
