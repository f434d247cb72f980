import { readableText } from '#shared/text/stray-bytes';
import { eachLine } from '../disk/text-lines';
import type { LineState } from './line';

/** The offset at which to insert a new line or block. */
export function placeFor(text: string, { after, before }: LineState): number {
  const source = after ?? before;
  if (source === undefined) return text.length;
  const pattern = new RegExp(source);
  let place = text.length;
  for (const line of eachLine(text)) {
    if (!pattern.test(readableText(line.text))) continue;
    if (after === undefined) return line.start;
    place = line.next;
  }
  return place;
}
