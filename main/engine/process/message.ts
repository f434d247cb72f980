import { LOG_LEVELS, type LogLevel } from '#shared/run/log';
import { formatJson, tryParseJson } from '#shared/value/json';
import { isMap, valueAt, type ValueMap } from '#shared/value/value';

export interface Message {
  readonly level: LogLevel;
  readonly text: string;
}

/** Parses a line that a child DSC engine writes with `--trace-format json`. */
function traceOfEngine(fields: ValueMap): Message | undefined {
  const level = LOG_LEVELS.find((name) => name.toUpperCase() === fields.get('level'));
  const text = valueAt(fields, ['fields', 'message']);
  return level && fields.has('timestamp') && typeof text === 'string' ? { level, text } : undefined;
}

function messageOfResource(fields: ValueMap): Message | undefined {
  const level = LOG_LEVELS.find((name) => fields.has(name));
  if (!level) return undefined;
  const content = fields.get(level) ?? null;
  return { level, text: typeof content === 'string' ? content : formatJson(content) };
}

/** Parses a line of a child's stderr as a log message. Returns `undefined` for plain text. */
export function readMessage(line: string): Message | undefined {
  const fields = line.trimStart().startsWith('{') ? tryParseJson(line) : undefined;
  return isMap(fields) ? (traceOfEngine(fields) ?? messageOfResource(fields)) : undefined;
}
