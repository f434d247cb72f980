// The three-way merge of a structured file by its data, which knows where a line merge would break the file.
import { Failure } from '#shared/problem/failure';
import { readableText } from '#shared/text/stray-bytes';
import { formatJson } from '#shared/value/json';
import { EMPTY_MAP, equals, formatPath, isList, isMap, valueAt, type Path, type Value } from '#shared/value/value';
import type { TextFormat } from '../disk/text-format';
import type { Host } from '../kit/built-in';
import { splitLines } from './hunks';
import { mergeLines, type Merged, type Versions } from './merge-lines';

type Data = Value | undefined;
type Step = Path[number];

/** A value to put back, or to remove. */
interface Undo {
  readonly path: Path;
  readonly value: Data;
  readonly isConflict?: boolean;
}

const isSame = (one: Data, other: Data): boolean =>
  one === undefined || other === undefined ? one === other : equals(one, other);

/** Takes out of a list what the change added, and puts back what it removed. */
export function mergeLists(before: readonly Value[], after: readonly Value[], now: readonly Value[]): Value[] {
  const isIn = (list: readonly Value[], item: Value): boolean => list.some((each) => equals(each, item));
  const kept = now.filter((item) => isIn(before, item) || !isIn(after, item));
  return [...kept, ...before.filter((item) => !isIn(after, item) && !isIn(now, item))];
}

/** Where an item of a list is now, even if others have been added, removed or moved. */
function followItem(
  index: number,
  before: readonly Value[],
  after: readonly Value[],
  now: readonly Value[],
): number | undefined {
  for (const item of [after[index], before[index]]) {
    const places = [...now.keys()].filter((at) => isSame(now[at], item));
    const isShared = after.some((other, at) => at !== index && isSame(other, item));
    if (places.includes(index) && (!isShared || now.length === after.length)) return index;
    if (places.length === 1 && !isShared) return places[0];
  }
  // It has been edited too. It is still the same item if all before it are in their places, and none has taken its own.
  const isTaken = now[index] === undefined || after.some((other) => isSame(other, now[index]));
  return !isTaken && after.slice(0, index).every((other, at) => isSame(other, now[at])) ? index : undefined;
}

/** The keys or indexes to merge one by one, each with what it is now. Gives nothing if the three do not line up. */
function stepsInto(before: Data, after: Data, now: Data): [step: Step, stepNow: Step][] | undefined {
  if (isList(before) && isList(after) && isList(now) && before.length === after.length) {
    const changed = [...after.keys()].filter((index) => !isSame(before[index], after[index]));
    const steps = changed.map(
      (index) => [index, followItem(index, before, after, now)] as [number, number | undefined],
    );
    return steps.every((step): step is [number, number] => step[1] !== undefined) ? steps : undefined;
  }
  const [from = EMPTY_MAP, to = EMPTY_MAP] = [before, after];
  if (!isMap(from) || !isMap(to) || !isMap(now)) return undefined;
  return [...new Set([...from.keys(), ...to.keys()])].map((key) => [key, key]);
}

function findUndos(format: TextFormat, path: Path, before: Data, after: Data, now: Data): Undo[] {
  if (isSame(before, after) || isSame(now, before)) return [];
  const isUntouched = isSame(now, after);
  const isAddedOrRemoved = path.length > 0 && (before === undefined || after === undefined);
  // In a file that has lost all its keys, each key of the edit has been removed.
  const steps =
    isUntouched && isAddedOrRemoved ? undefined : stepsInto(before, after, path.length > 0 ? now : (now ?? EMPTY_MAP));
  if (steps) {
    const at = (data: Data, step: Step): Data => valueAt(data, [step]);
    return steps.flatMap(([step, stepNow]) =>
      findUndos(format, [...path, stepNow], at(before, step), at(after, step), at(now, stepNow)),
    );
  }
  const [from = [], to = []] = [before, after];
  if (!isUntouched && format.mergesLists && isList(from) && isList(to) && isList(now)) {
    const isReplaced = to.some((item) => !now.some((each) => equals(each, item)));
    const value = mergeLists(from, to, now);
    if (!isReplaced) return equals(value, now) ? [] : [{ path, value }];
  }
  return [{ path, value: before, isConflict: !isUntouched }];
}

/** Each value that is not a map, by its path. An empty map is left out, as formats differ on whether it counts. */
function leavesOf(data: Data, path: Path = [], leaves = new Map<string, Value>()): Map<string, Value> {
  if (isMap(data) || isList(data)) for (const [step, value] of data.entries()) leavesOf(value, [...path, step], leaves);
  else if (data !== undefined) leaves.set(formatJson(path), data);
  return leaves;
}

/** Tells whether data is that of `now` with exactly these undos made. */
function checkFor(now: Data, undos: readonly Undo[]): (data: Data) => boolean {
  const expected = leavesOf(now);
  for (const { path, value } of undos) {
    for (const key of leavesOf(valueAt(now, path), path).keys()) expected.delete(key);
    leavesOf(value, path, expected);
  }
  return (data) => equals(leavesOf(data), expected);
}

/** The lines of comment that someone has added since the edit. */
function laterComments({ after, now }: Versions): string[] {
  const earlier = new Set(splitLines(after).map((line) => line.trim()));
  return splitLines(now)
    .map((line) => line.trim())
    .filter((line) => /^(?:#|;|\/\/)/.test(line) && !earlier.has(line));
}

/** Gives nothing where the format refuses the text. */
async function unlessInvalid<Result>(work: () => Promise<Result>): Promise<Result | undefined> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof Failure && error.kind !== 'cancelled') return undefined;
    throw error;
  }
}

/** Takes the edit that led from `before` to `after` out of `now`. A text that is not valid is merged by its lines. */
export async function mergeData(versions: Versions, format: TextFormat, host: Host): Promise<Merged> {
  const byLines = mergeLines(versions);
  const read = async (text: string): Promise<Data> => format.read(text, host);
  const data = await unlessInvalid(() => Promise.all([versions.before, versions.after, versions.now].map(read)));
  if (!data) return byLines;

  const [before, after, now] = data;
  const undos = findUndos(format, [], before, after, now);
  const conflicts = undos.flatMap(({ path, isConflict }) => (isConflict ? `'${readableText(formatPath(path))}'` : []));
  const isExpected = checkFor(now, undos);
  const isRight = async (text: string): Promise<boolean> =>
    (await unlessInvalid(async () => isExpected(await read(text)))) === true;

  // The merge by lines brings back the old spelling, place and comments, so it is preferred.
  const isClean = byLines.conflicts.length === 0 || conflicts.length > 0;
  if (isClean && (await isRight(byLines.text))) return { text: byLines.text, conflicts };
  const written = await unlessInvalid(async () => {
    let text = versions.now;
    for (const { path, value } of undos) text = await format.write(text, path, value, host);
    return text;
  });
  if (written !== undefined && (await isRight(written))) {
    const isCommentLost = laterComments(versions).some((comment) => !written.includes(comment));
    return { text: written, conflicts: isCommentLost && conflicts.length === 0 ? ['a comment'] : conflicts };
  }
  return { text: versions.now, conflicts: conflicts.length > 0 ? conflicts : ['the text around the edit'] };
}
