const SHORTHANDS = ['@reboot', '@yearly', '@annually', '@monthly', '@weekly', '@daily', '@midnight', '@hourly'];

interface Field {
  readonly lowest: number;
  readonly highest: number;
  readonly names?: RegExp;
}

const FIELDS: readonly Field[] = [
  { lowest: 0, highest: 59 },
  { lowest: 0, highest: 23 },
  { lowest: 1, highest: 31 },
  { lowest: 1, highest: 12, names: /^(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)$/i },
  { lowest: 0, highest: 7, names: /^(?:sun|mon|tue|wed|thu|fri|sat)$/i },
];

function fits(item: string, { lowest, highest, names }: Field): boolean {
  const match = /^(?:\*|(\w+)-(\w+))(?:\/0*[1-9]\d*)?$|^(\w+)$/.exec(item);
  const isValue = (word: string): boolean =>
    /^\d+$/.test(word) ? Number(word) >= lowest && Number(word) <= highest : names?.test(word) === true;
  return match?.slice(1).filter(Boolean).every(isValue) ?? false;
}

export const withSingleSpaces = (schedule: string): string => schedule.trim().replace(/[ \t]+/g, ' ');

/** cron drops a whole file for one bad line, so a schedule is checked before it gets there. */
export function isSchedule(schedule: string): boolean {
  const words = schedule.split(' ');
  const isValid = (field: Field, at: number) => words[at]?.split(',').every((item) => fits(item, field));
  return SHORTHANDS.includes(schedule) || (words.length === FIELDS.length && FIELDS.every(isValid));
}
