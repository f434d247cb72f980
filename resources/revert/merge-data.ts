// The three-way merge of a structured file by its data, which knows where a line merge would break the file.
import { Failure } from '#shared/problem/failure';
import { readableText } from '#shared/text/stray-bytes';
import { formatJson } from '#shared/value/json';
import { EMPTY_MAP, equals, formatPath, isList, isMap, valueAt, type Path, type Value } from '#shared/value/value';
import type { TextFormat } from '../disk/text-format';
import type { Host } from '../kit/built-in';
import { mergeLines, type Merged, type Versions } from './merge-lines';

type Data = Value | undefined;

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

/** The keys or indexes to merge one by one, if the three have the same shape. */
function stepsInto(before: Data, after: Data, now: Data): Path | undefined {
  if (isList(before) && isList(after) && isList(now)) {
    return before.length === after.length && after.length === now.length ? [...before.keys()] : undefined;
  }
  const [from = EMPTY_MAP, to = EMPTY_MAP] = [before, after];
  return isMap(from) && isMap(to) && isMap(now) ? [...new Set([...from.keys(), ...to.keys()])] : undefined;
}

function findUndos(format: TextFormat, path: Path, before: Data, after: Data, now: Data): Undo[] {
  if (isSame(before, after) || isSame(now, before)) return [];
  const isUntouched = isSame(now, after);
  const isAddedOrRemoved = path.length > 0 && (before === undefined || after === undefined);
  // In a file that has lost all its keys, each key of the edit has been removed.
  const steps =
    isUntouched && isAddedOrRemoved ? undefined : stepsInto(before, after, path.length > 0 ? now : (now ?? EMPTY_MAP));
  if (steps) {
    const at = (data: Data, step: Path[number]): Data => valueAt(data, [step]);
    return steps.flatMap((step) =>
      findUndos(format, [...path, step], at(before, step), at(after, step), at(now, step)),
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
  if (written !== undefined && (await isRight(written))) return { text: written, conflicts };
  return { text: versions.now, conflicts: conflicts.length > 0 ? conflicts : ['the text around the edit'] };
}
