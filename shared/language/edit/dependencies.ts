import type { Instance } from '../../document/document';
import { isExpression } from '../../expression/parse';
import { resourceId } from '../../expression/resource-id';
import { quoteString } from '../../expression/tokens';
import { formatCycle, orderDepthFirst } from '../../graph/order';
import { insertAt } from '../../text/edit/edit';
import type { Tree } from '../../text/edit/tree';
import type { Path } from '../../value/value';
import type { DocumentInspection } from '../analysis/inspect';
import { unitsIn, type AnalysisUnit, type AnalyzedInstance } from '../analysis/unit';
import type { EditResult, RefusedEdit } from './action';
import { idOf, instanceAt, nameOf, type InstanceInUnit } from './instance-at';
import { composeEdits, dataAt, removeAll, setPart, sizeOf } from './values';

/** `call` is `[resourceId(…)]`, `id` is the result of that call, and `name` is a bare name. */
type Style = 'call' | 'id' | 'name';

const looksLikeId = (entry: string): boolean => /^[\w.]+\/\w+:/.test(entry);

const styleOf = (entry: string): Style => (isExpression(entry) ? 'call' : looksLikeId(entry) ? 'id' : 'name');

/** The most common style in the text. The default is `call`, which Microsoft's engine also accepts. */
function prevailingStyle({ top }: DocumentInspection): Style {
  const used = unitsIn(top)
    .flatMap(({ document }) => document.instances.flatMap(({ dependsOn = [] }) => dependsOn))
    .map(styleOf);
  const count = (style: Style): number => used.filter((each) => each === style).length;
  return (['id', 'name'] as const).reduce<Style>((best, style) => (count(style) > count(best) ? style : best), 'call');
}

/** The entries of `dependsOn` that name an instance: one, or one for each iteration of a loop. */
function entriesFor(inspection: DocumentInspection, { instance, expansion, unit }: InstanceInUnit): string[] {
  const { type, name: written, symbol, copy } = instance;
  const call = (argument: string): string => `[resourceId(${quoteString(type)}, ${argument})]`;
  if (symbol !== undefined) return [symbol];
  // Repeat the name's expression, so that the dependency holds for any parameter values.
  if (!copy && isExpression(written)) return [call(written.trim().slice(1, -1))];
  const style = prevailingStyle(inspection);
  const standsAlone = (name: string): boolean =>
    !/^\s*(?:\[|$)/.test(name) &&
    !looksLikeId(name) &&
    unit.graph.instances.filter((expanded) => expanded.name === name).length === 1;
  return expansion.map(({ name }) => {
    if (style === 'id') return resourceId(type, name);
    return style === 'name' && standsAlone(name) ? name : call(quoteString(name));
  });
}

/** A dependency on a loop needs an entry for each iteration. More than this would swamp the document. */
const MAX_ENTRIES = 50;

const dependenciesOf = ({ expansion }: AnalyzedInstance, { graph }: AnalysisUnit) =>
  expansion.flatMap((expanded) => graph.needsOf(expanded).dependencies);

/**
 * The instances that each entry of `dependsOn` names. In a loop, an entry may name a different one in each iteration.
 */
function targetsOfEntries(analyzed: AnalyzedInstance, unit: AnalysisUnit): Set<Instance>[] {
  const targets = (analyzed.instance.dependsOn ?? []).map(() => new Set<Instance>());
  for (const { on, origin } of dependenciesOf(analyzed, unit))
    if (origin) targets[Number(origin.path.at(-1))]?.add(on.instance);
  return targets;
}

/** The paths of the entries that pass a test, or the path of `dependsOn` itself if they all do. */
function entriesWhere(
  analyzed: AnalyzedInstance,
  unit: AnalysisUnit,
  passes: (targets: ReadonlySet<Instance>) => boolean,
): Path[] {
  const list = [...analyzed.instance.origin.path, 'dependsOn'];
  const targets = targetsOfEntries(analyzed, unit);
  const entries = targets.flatMap((named, index) => (passes(named) ? [[...list, index]] : []));
  return entries.length > 0 && entries.length === targets.length ? [list] : entries;
}

export const entriesNaming = (target: Instance, analyzed: AnalyzedInstance, unit: AnalysisUnit): Path[] =>
  entriesWhere(analyzed, unit, (named) => named.size === 1 && named.has(target));

/** The chain of dependencies by which `on` already waits for `dependent`, starting at `dependent`. */
function chainBetween(dependent: InstanceInUnit, on: InstanceInUnit): AnalyzedInstance[] | undefined {
  const { unit } = dependent;
  const instances = new Map(unit.instances.map((analyzed) => [analyzed.instance, analyzed]));
  const waitsFor = (instance: Instance): Instance[] => {
    if (instance === dependent.instance) return [on.instance];
    const analyzed = instances.get(instance);
    return analyzed
      ? dependenciesOf(analyzed, unit).flatMap((dependency) =>
          dependency.on.instance === instance ? [] : dependency.on.instance,
        )
      : [];
  };
  const cycle = orderDepthFirst([dependent.instance], waitsFor).cycles.find((each) =>
    each.includes(dependent.instance),
  );
  const others = [...new Set(cycle)].filter((instance) => instance !== dependent.instance).reverse();
  return cycle && [dependent, ...others.flatMap((instance) => instances.get(instance) ?? [])];
}

function checkDependency(dependent: InstanceInUnit, on: InstanceInUnit): RefusedEdit | undefined {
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
  if (on.expansion.length === 0 || on.expansion.length > MAX_ENTRIES) {
    return {
      refusal: `The loop '${other}' has ${on.expansion.length} members. Put it in a group, and depend on that.`,
    };
  }
  if (targetsOfEntries(dependent, dependent.unit).some((named) => named.has(on.instance))) {
    return { refusal: `'${name}' already waits for '${other}'.` };
  }
  const chain = chainBetween(dependent, on);
  const names = chain && formatCycle(chain.map(nameOf));
  return chain && { refusal: `That would close a cycle: ${names}.`, cycle: chain.map(idOf) };
}

/** Makes the instance at `at` wait for the one at `onPath`. */
export function addDependency(tree: Tree, inspection: DocumentInspection, at: Path, onPath: Path): EditResult {
  const on = instanceAt(inspection, onPath);
  const refusal = checkDependency(instanceAt(inspection, at), on);
  if (refusal) return refusal;
  const [entries, list] = [entriesFor(inspection, on), [...at, 'dependsOn']];
  const size = sizeOf(dataAt(tree, list));
  if (size === 0) return { edits: setPart(tree, at, ['dependsOn'], entries) };
  const steps = entries.map(
    (entry, index) =>
      ({ text, format }: Tree) =>
        insertAt(text, list, size + index, entry, format),
  );
  return { edits: composeEdits(tree, steps) };
}

export function removeDependency(tree: Tree, inspection: DocumentInspection, at: Path, onPath: Path): EditResult {
  const [dependent, on] = [instanceAt(inspection, at), instanceAt(inspection, onPath)];
  const entries = entriesNaming(on.instance, dependent, dependent.unit);
  if (entries.length > 0) return { edits: removeAll(tree, entries) };
  return {
    refusal: `'${nameOf(dependent)}' waits for '${nameOf(on)}' because of an expression. Edit that to end the dependency.`,
  };
}

/** Removes the entries that name no instance. */
export function removeBrokenDependencies(tree: Tree, inspection: DocumentInspection, at: Path): EditResult {
  const analyzed = instanceAt(inspection, at);
  return {
    edits: removeAll(
      tree,
      entriesWhere(analyzed, analyzed.unit, (named) => named.size === 0),
    ),
  };
}
