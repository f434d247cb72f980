import { formatPath, valueAt, type Path, type Value } from '../value/value';
import { missingOneOf, notAllowed, wrongType, type SchemaProblem } from './problem';

type Branch = readonly SchemaProblem[];

const distinct = <Item>(items: readonly Item[]): Item[] => [...new Set(items)];

/** A wrong constant usually means that another branch was intended, so it weighs more than other errors. */
const distanceOf = (branch: Branch): number =>
  branch.reduce((sum, { allowed }) => sum + (allowed?.length === 1 ? 100 : 1), 0);

/** If every branch rejects the same property's value, returns one problem that lists the values of all branches. */
function sharedChoice(branches: readonly Branch[], root: Value): SchemaProblem | undefined {
  const choices = branches.map((branch) => branch.find(({ code }) => code === 'not-allowed'));
  const [first] = choices;
  if (!first || !choices.every((choice) => choice && formatPath(choice.path) === formatPath(first.path)))
    return undefined;
  const allowed = distinct(choices.flatMap((choice) => choice?.allowed ?? []));
  return notAllowed(first.path, valueAt(root, first.path) ?? null, allowed);
}

/** Says what is wrong with a value that fits no branch of an `anyOf` or `oneOf`, by the branch that was likely meant. */
export function explainAlternatives(branches: readonly Branch[], root: Value, path: Path): Branch {
  const isOtherType = (problem: SchemaProblem): boolean =>
    problem.code === 'wrong-type' && problem.path.length === path.length;
  const candidates = branches.filter((branch) => !branch.some(isOtherType));
  if (candidates.length === 0) {
    const types = branches.flat().flatMap((problem) => (isOtherType(problem) ? (problem.types ?? []) : []));
    return [wrongType(path, valueAt(root, path) ?? null, distinct(types))];
  }
  if (candidates.length > 1) {
    const choice = sharedChoice(candidates, root);
    if (choice) return [choice];
    const lacking = candidates.map(([only, ...rest]) =>
      rest.length === 0 && only?.path.length === path.length ? only.property : undefined,
    );
    if (lacking.every((name) => name !== undefined)) return [missingOneOf(path, distinct(lacking))];
  }
  return candidates.reduce((best, branch) => (distanceOf(branch) < distanceOf(best) ? branch : best));
}
