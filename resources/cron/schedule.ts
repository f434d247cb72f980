const SHORTHANDS = new Map([
  ['@yearly', '0 0 1 1 *'],
  ['@annually', '0 0 1 1 *'],
  ['@monthly', '0 0 1 * *'],
  ['@weekly', '0 0 * * 0'],
  ['@daily', '0 0 * * *'],
  ['@midnight', '0 0 * * *'],
  ['@hourly', '0 * * * *'],
]);
const AT_BOOT = '@reboot';

interface Field {
  readonly lowest: number;
  readonly highest: number;
  readonly names?: readonly string[];
}

const FIELDS: readonly Field[] = [
  { lowest: 0, highest: 59 },
  { lowest: 0, highest: 23 },
  { lowest: 1, highest: 31 },
  { lowest: 1, highest: 12, names: 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ') },
  { lowest: 0, highest: 7, names: 'sun mon tue wed thu fri sat'.split(' ') },
];

const ITEM = /^(?:\*|(\w+)-(\w+))(?:\/(0*[1-9]\d*))?$|^(\w+)$/;

/** The values of one item of a list. A range that runs backwards has none. */
function valuesOf(item: string, { lowest, highest, names = [] }: Field): number[] | undefined {
  const [match, from, to, step = '1', single] = ITEM.exec(item) ?? [];
  const numberOf = (word: string): number => {
    const index = names.indexOf(word.toLowerCase());
    return /^\d+$/.test(word) ? Number(word) : index === -1 ? NaN : lowest + index;
  };
  const [first, last] = [numberOf(single ?? from ?? String(lowest)), numberOf(single ?? to ?? String(highest))];
  if (match === undefined || ![first, last].every((value) => value >= lowest && value <= highest)) return undefined;
  const values: number[] = [];
  for (let value = first; value <= last; value += Number(step)) values.push(value);
  return values;
}

export const withSingleSpaces = (schedule: string): string => schedule.trim().replace(/[ \t]+/g, ' ');

const fieldsOf = (schedule: string): string[] => (SHORTHANDS.get(schedule) ?? schedule).split(' ');

/** The values of each item of each field, or nothing if the schedule is not valid. */
function parse(schedule: string): number[][][] | undefined {
  const words = fieldsOf(schedule);
  if (words.length !== FIELDS.length) return undefined;
  const fields = FIELDS.map((field, at) => (words[at] ?? '').split(',').map((item) => valuesOf(item, field)));
  return fields.every((items) => items.every((values) => values !== undefined)) ? fields : undefined;
}

/** cron drops a whole file for one bad line, so a schedule is checked before it gets there. */
export const isSchedule = (schedule: string): boolean => schedule === AT_BOOT || parse(schedule) !== undefined;

/** cron reads a field up to the first character that does not belong, and skips the rest, such as `~30` in `5~30`. */
function partRead(field: string): string {
  const items: string[] = [];
  for (const item of field.split(',')) {
    const read = /^(?:\*|[a-z\d]+(?:-[a-z\d]*)?)(?:\/[a-z\d]*)?/i.exec(item)?.[0] ?? item;
    items.push(read);
    if (read !== item) break;
  }
  return items.join();
}

/** Whether Debian's cron accepts the schedule, perhaps by skipping a part of it. */
export const isTolerated = (schedule: string): boolean =>
  isSchedule(schedule.startsWith('@') ? schedule : fieldsOf(schedule).map(partRead).join(' '));

/** Such as `sat-sun`, which is 6 to 0. */
export const hasBackwardRange = (schedule: string): boolean =>
  parse(schedule)?.some((items) => items.some((values) => values.length === 0)) ?? false;

/** A text that is equal for schedules which run at the same times. */
function meaningOf(schedule: string): string {
  const [minutes, hours, days, months, weekdays] = parse(schedule)?.map((items) => items.flat()) ?? [];
  if (!minutes || !hours || !days || !months || !weekdays) return schedule;
  const [inMonth, inWeek] = [new Set(days), new Set(weekdays.map((day) => day % 7))];
  // A day must fit both of its fields if one starts with a star, and otherwise either.
  const [, , day = '', , weekday = ''] = fieldsOf(schedule);
  const needsBoth = day.startsWith('*') || weekday.startsWith('*');
  const isFull = [inMonth.size === 31, inWeek.size === 7];
  const isEveryDay = needsBoth ? isFull.every(Boolean) : isFull.some(Boolean);
  const sorted = (values: Iterable<number>): string => [...new Set(values)].sort((a, b) => a - b).join();
  const whichDays = isEveryDay ? '*' : [sorted(inMonth), sorted(inWeek)].join(needsBoth ? ' and ' : ' or ');
  return [sorted(minutes), sorted(hours), sorted(months), whichDays].join(' ');
}

export const isSameSchedule = (left: string, right: string): boolean => meaningOf(left) === meaningOf(right);
