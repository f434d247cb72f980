import { parseAllDocuments, visit } from 'yaml';
import type { Style, StyleName } from './style';

/** Longer text is printed without colour, because parsing it would take noticeably long. */
const MAX_TEXT_LENGTH = 1_000_000;

function styleNameOf(value: unknown): StyleName {
  if (typeof value === 'string') return 'green';
  return typeof value === 'number' ? 'yellow' : 'magenta';
}

/** Colours the keys and the scalars of a YAML text. JSON is YAML too. */
export function highlight(text: string, style: Style): string {
  if (text.length > MAX_TEXT_LENGTH) return text;
  let [coloured, done] = ['', 0];
  for (const document of parseAllDocuments(text, { uniqueKeys: false })) {
    visit(document, {
      Scalar(role, { range, value }) {
        if (!range || range[0] < done) return;
        const [start, end] = range;
        coloured +=
          text.slice(done, start) + style[role === 'key' ? 'cyan' : styleNameOf(value)](text.slice(start, end));
        done = end;
      },
    });
  }
  return coloured + text.slice(done);
}
