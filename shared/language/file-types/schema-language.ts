import { placeAt } from '../../document/origin';
import type { Diagnostic } from '../../problem/diagnostic';
import { parseText, type ParsedText } from '../../text/parse';
import type { ValueMap } from '../../value/value';
import { parentOf } from '../analysis/edits';
import type { InspectionInput } from '../analysis/inspect';
import { completeBySchema } from '../service/complete';
import { textCursorAt } from '../service/cursor';
import { keyHelp } from '../service/hover';
import { descend } from '../service/locate';
import type { Language } from './language';

interface Description {
  /** The JSON Schema of the whole file. */
  readonly schemaOf: (parsed: ParsedText, input: InspectionInput) => ValueMap | undefined;
  /** Called only for a text without syntax errors. */
  readonly problemsOf: (parsed: ParsedText, input: InspectionInput) => readonly Diagnostic[];
}

/** Problems, completion and hover for a YAML or JSON file that has no instances and no expressions. */
export const schemaLanguage = ({ schemaOf, problemsOf }: Description): Language => ({
  analyze(input) {
    const parsed = parseText(input.source);
    const diagnostics = parsed.diagnostics.length > 0 ? parsed.diagnostics.slice(0, 1) : problemsOf(parsed, input);
    return { format: parsed.format, outline: { nodes: [], edges: [] }, diagnostics, wantedIncludes: [], usedTypes: [] };
  },
  completionsAt(input, offset) {
    const cursor = textCursorAt(input.source, offset);
    if (!cursor) return [];
    return completeBySchema(cursor, { schema: schemaOf(cursor.origin.parsed, input), path: cursor.origin.path });
  },
  hoverAt(input, offset) {
    const parsed = parseText(input.source);
    const { origin, part } = descend({ parsed, path: [] }, offset);
    const help = part === 'key' && keyHelp({ schema: schemaOf(parsed, input), path: parentOf(origin).path }, origin);
    return help ? { range: placeAt(origin, part).range, help } : undefined;
  },
});
