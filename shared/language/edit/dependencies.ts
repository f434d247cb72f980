import type { Instance } from '../../document/document';
import { formatCycle, orderDepthFirst } from '../../graph/order';
import { insertAt } from '../../text/edit/edit';
import type { Tree } from '../../text/edit/tree';
import type { Path } from '../../value/value';
import type { Inspection } from '../analysis/inspect';
import type { Subject, Unit } from '../analysis/unit';
import type { Refusal, Verdict } from './action';
import { entriesFor } from './dependency-entry';
import { idOf, nameOf, subjectAt, type Placed } from './subjects';
import { dataAt, inSteps, removeAll, setPart, sizeOf } from './values';

/** A dependency on a loop needs an entry for each iteration. More than this would swamp the document. */
const MOST_ENTRIES = 50;

const needsOf = ({ members }: Subject, { plan }: Unit) =>
  members.flatMap((member) => plan.needsOf(member).dependencies);

/**
 * The instances that each entry of `dependsOn` names. In a loop, an entry may name a different one in each iteration.
 */
function targetsOfEntries(subject: Subject, unit: Unit): Set<Instance>[] {
  const targets = (subject.instance.dependsOn ?? []).map(() => new Set<Instance>());
  for (const { on, origin } of needsOf(subject, unit))
    if (origin) targets[Number(origin.path.at(-1))]?.add(on.instance);
  return targets;
}

/** The paths of the entries that pass a test, or the path of `dependsOn` itself if they all do. */
function entriesWhere(subject: Subject, unit: Unit, passes: (targets: ReadonlySet<Instance>) => boolean): Path[] {
  const list = [...subject.instance.origin.path, 'dependsOn'];
  const targets = targetsOfEntries(subject, unit);
  const entries = targets.flatMap((named, index) => (passes(named) ? [[...list, index]] : []));
  return entries.length > 0 && entries.length === targets.length ? [list] : entries;
}

export const entriesNaming = (target: Instance, subject: Subject, unit: Unit): Path[] =>
  entriesWhere(subject, unit, (named) => named.size === 1 && named.has(target));

/** The chain of dependencies by which `on` already waits for `dependent`, starting at `dependent`. */
function chainBetween(dependent: Placed, on: Placed): Subject[] | undefined {
  const { unit } = dependent;
  const subjects = new Map(unit.subjects.map((subject) => [subject.instance, subject]));
  const waitsFor = (instance: Instance): Instance[] => {
    if (instance === dependent.instance) return [on.instance];
    const subject = subjects.get(instance);
    return subject
      ? needsOf(subject, unit).flatMap((need) => (need.on.instance === instance ? [] : need.on.instance))
      : [];
  };
  const cycle = orderDepthFirst([dependent.instance], waitsFor).cycles.find((each) =>
    each.includes(dependent.instance),
  );
  const others = [...new Set(cycle)].filter((instance) => instance !== dependent.instance).reverse();
  return cycle && [dependent, ...others.flatMap((instance) => subjects.get(instance) ?? [])];
}

function whyNot(dependent: Placed, on: Placed): Refusal | undefined {
  const [name, other] = [nameOf(dependent), nameOf(on)];
  if (dependent.instance === on.instance) return { refusal: `'${name}' cannot wait for itself.` };
  if ([dependent, on].some(({ instance, unit }) => !unit.document.instances.includes(instance))) {
    return { refusal: 'An adapter runs its instances in the order in which they are written. Move one instead.' };
  }
  if (dependent.unit !== on.unit) {
    return {
      refusal: `'${name}' and '${other}' are not in the same group. Make the dependency with the group itself.`,
    };
  }
  if (on.members.length === 0 || on.members.length > MOST_ENTRIES) {
    return { refusal: `The loop '${other}' has ${on.members.length} members. Put it in a group, and depend on that.` };
  }
  if (targetsOfEntries(dependent, dependent.unit).some((named) => named.has(on.instance))) {
    return { refusal: `'${name}' already waits for '${other}'.` };
  }
  const chain = chainBetween(dependent, on);
  const names = chain && formatCycle(chain.map(nameOf));
  return chain && { refusal: `That would close a cycle: ${names}.`, cycle: chain.map(idOf) };
}

/** Makes the instance at `at` wait for the one at `onPath`. */
export function addDependency(tree: Tree, inspection: Inspection, at: Path, onPath: Path): Verdict {
  const on = subjectAt(inspection, onPath);
  const refusal = whyNot(subjectAt(inspection, at), on);
  if (refusal) return refusal;
  const [entries, list] = [entriesFor(inspection, on), [...at, 'dependsOn']];
  const size = sizeOf(dataAt(tree, list));
  if (size === 0) return { edits: setPart(tree, at, ['dependsOn'], entries) };
  const steps = entries.map(
    (entry, index) =>
      ({ text, format }: Tree) =>
        insertAt(text, list, size + index, entry, format),
  );
  return { edits: inSteps(tree, steps) };
}

export function removeDependency(tree: Tree, inspection: Inspection, at: Path, onPath: Path): Verdict {
  const [dependent, on] = [subjectAt(inspection, at), subjectAt(inspection, onPath)];
  const entries = entriesNaming(on.instance, dependent, dependent.unit);
  if (entries.length > 0) return { edits: removeAll(tree, entries) };
  return {
    refusal: `'${nameOf(dependent)}' waits for '${nameOf(on)}' because of an expression. Edit that to end the dependency.`,
  };
}

/** Removes the entries that name no instance. */
export function removeBrokenDependencies(tree: Tree, inspection: Inspection, at: Path): Verdict {
  const subject = subjectAt(inspection, at);
  return {
    edits: removeAll(
      tree,
      entriesWhere(subject, subject.unit, (named) => named.size === 0),
    ),
  };
}
