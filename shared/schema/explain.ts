import type { OutputUnit, Schema } from '@cfworker/json-schema';
import { PATTERN_RULE } from '../value/model';
import {
  equals,
  formatPath,
  isList,
  isMap,
  isSecret,
  unwrapSecret,
  valueAt,
  type Path,
  type Value,
  type ValueMap,
} from '../value/value';
import { FALSE_SCHEMA, type PreparedSchema } from './prepare';
import {
  brokenKeyword,
  brokenRule,
  missingOneOf,
  missingProperty,
  notAllowed,
  unknownProperty,
  wrongType,
  type SchemaProblem,
} from './problem';
import { childAt, pointerSteps } from './references';
import { facetsOf, listedValues, propertyNames, requiredNames, typesOf } from './walk';

/** Errors that only summarise the errors that follow them. */
const SUMMARY_KEYWORDS = new Set([
  ...['$ref', 'allOf', 'dependentSchemas', 'properties', 'patternProperties', 'additionalProperties'],
  ...['unevaluatedProperties', 'items', 'prefixItems', 'additionalItems', 'unevaluatedItems'],
]);
/** Keywords that test a value as a whole, and so cannot be checked while a part of it is unknown. */
const WHOLE_VALUE = new Set(['const', 'enum', 'uniqueItems', 'contains', 'minContains', 'maxContains']);
const SHALLOW = new Set(['type', 'required', 'properties']);

/** One error from the validator library, with the schema and the value that it refers to. */
interface ValidationError {
  readonly unit: OutputUnit;
  readonly node: Schema;
  readonly source: ValueMap;
  readonly path: Path;
  readonly value: Value;
  /** The errors of the branches of an `anyOf`, `oneOf`, `if` and the like. */
  readonly causes: readonly OutputUnit[];
}

const parentOf = (location: string): string => location.slice(0, location.lastIndexOf('/'));
const isUnder = (unit: OutputUnit, location: string): boolean => unit.keywordLocation.startsWith(`${location}/`);
const hasRepeats = (items: readonly Value[]): boolean =>
  items.some((item, at) => items.findIndex((other) => equals(item, other)) < at);

function isCauseOf({ keyword, keywordLocation }: OutputUnit, unit: OutputUnit): boolean {
  const parent = parentOf(keywordLocation);
  if (keyword === 'if') return isUnder(unit, `${parent}/then`) || isUnder(unit, `${parent}/else`);
  return (
    !SUMMARY_KEYWORDS.has(keyword) && isUnder(unit, keyword === 'minContains' ? `${parent}/contains` : keywordLocation)
  );
}

/** Turns the library's flat list of errors into problems, and drops those that depend on an unknown value. */
export class Explainer {
  constructor(
    private readonly schema: PreparedSchema,
    private readonly root: Value,
    private readonly isUnknown: (leaf: Value) => boolean,
  ) {}

  explain(units: readonly OutputUnit[]): SchemaProblem[] {
    const groups: { unit: OutputUnit; causes: OutputUnit[] }[] = [];
    for (const unit of units) {
      const last = groups.at(-1);
      if (last && isCauseOf(last.unit, unit)) last.causes.push(unit);
      else if (!SUMMARY_KEYWORDS.has(unit.keyword)) groups.push({ unit, causes: [] });
    }
    const errors = groups.map(({ unit, causes }) => this.errorOf(unit, causes));
    // A declared property counts as unevaluated whenever its schema fails. That is only a follow-on error.
    const primary = errors.filter((error) => !this.isDeclaredButUnevaluated(error));
    return (primary.length > 0 ? primary : errors).flatMap((error) => this.problemsOf(error));
  }

  private errorOf(unit: OutputUnit, causes: readonly OutputUnit[]): ValidationError {
    const node = this.schema.nodeAt(parentOf(unit.keywordLocation));
    const path: (string | number)[] = [];
    let value = this.root;
    for (const step of pointerSteps(unit.instanceLocation)) {
      path.push(isList(unwrapSecret(value)) ? Number(step) : step);
      value = childAt(unwrapSecret(value), step) ?? null;
    }
    return { unit, node, source: this.schema.sourceOf(node), path, value, causes };
  }

  private problemsOf(error: ValidationError): readonly SchemaProblem[] {
    const { unit, node, source, path, value, causes } = error;
    if (node === FALSE_SCHEMA) return [this.forbidden(error)];
    if (this.isUnknown(value) || (WHOLE_VALUE.has(unit.keyword) && this.holdsUnknown(value))) return [];
    switch (unit.keyword) {
      case 'type':
        return [wrongType(path, value, typesOf([source]))];
      case 'const':
      case 'enum':
        return [notAllowed(path, value, listedValues([source]))];
      case 'required':
        return requiredNames([source]).flatMap((name) => (has(value, name) ? [] : [missingProperty(path, name)]));
      case 'dependentRequired':
      case 'dependencies':
        return causes.length > 0 ? this.explain(causes) : missingDependentProperties(error);
      case 'propertyNames':
        return causes.slice(0, 1).map((cause) => brokenRule(this.errorOf(cause, []).path, 'is not an allowed name'));
      case 'anyOf':
      case 'oneOf':
        return this.alternatives(error);
      case 'if':
        return this.dependsOnUnknown(node.if, value) ? [] : this.explain(causes);
      case 'not':
        return this.dependsOnUnknown(node.not, value) ? [] : [ruledOut(error)];
      case 'uniqueItems':
        // The library sees floats, to which two large integers can look the same.
        return isList(value) && !hasRepeats(value) ? [] : [brokenKeyword(path, unit.keyword, true)];
      case 'pattern':
        return [brokenPattern(error)];
      default:
        return [brokenKeyword(path, unit.keyword, source.get(unit.keyword) ?? null)];
    }
  }

  private alternatives({ unit, node, path, value, causes }: ValidationError): readonly SchemaProblem[] {
    const options = (unit.keyword === 'anyOf' ? node.anyOf : node.oneOf) ?? [];
    const errors = options.map((_, at) => causes.filter((cause) => isUnder(cause, `${unit.keywordLocation}/${at}`)));
    const fitting = options.filter((_, at) => errors[at]?.length === 0);
    if (fitting.length > 0) {
      const certain = fitting.filter((option) => !this.dependsOnUnknown(option, value));
      return certain.length > 1 ? [brokenKeyword(path, 'oneOf', null)] : [];
    }
    const branches = errors.map((units) => this.explain(units));
    return branches.some((branch) => branch.length === 0) ? [] : explainAlternatives(branches, this.root, path);
  }

  private forbidden({ unit, path }: ValidationError): SchemaProblem {
    const isExtra = /\/(additional|unevaluated)Properties\/not$/.test(unit.keywordLocation);
    const known = isExtra ? this.declaredBeside(unit) : [];
    const name = String(path.at(-1));
    return isExtra && !known.includes(name) ? unknownProperty(path, known) : brokenRule(path, 'is not allowed here');
  }

  private isDeclaredButUnevaluated({ unit, path }: ValidationError): boolean {
    const isUnevaluated = unit.keywordLocation.endsWith('/unevaluatedProperties/not');
    return isUnevaluated && this.declaredBeside(unit).includes(String(path.at(-1)));
  }

  private declaredBeside(unit: OutputUnit): string[] {
    const owner = this.schema.nodeAt(parentOf(parentOf(unit.keywordLocation)));
    return propertyNames(facetsOf(this.schema.root, [this.schema.sourceOf(owner)]));
  }

  /** Whether the result of a schema might change once the unknown parts of the value are known. */
  private dependsOnUnknown(node: Schema | undefined, value: Value): boolean {
    const isShallow = Object.entries(node ?? {}).every(([key, held]) => held === undefined || SHALLOW.has(key));
    if (!isShallow || !isMap(value)) return this.holdsUnknown(value);
    return Object.keys(node?.properties ?? {}).some((name) => this.holdsUnknown(value.get(name) ?? null));
  }

  private holdsUnknown(value: Value): boolean {
    if (isList(value) || isMap(value)) return [...value.values()].some((item) => this.holdsUnknown(item));
    return !isSecret(value) && this.isUnknown(value);
  }
}

const has = (object: Value, name: string): boolean => childAt(unwrapSecret(object), name) !== undefined;

function missingDependentProperties({ unit, source, path, value }: ValidationError): SchemaProblem[] {
  const companions = source.get(unit.keyword);
  return [...(isMap(companions) ? companions : [])].flatMap(([given, needed]) =>
    (has(value, given) && isList(needed) ? needed : []).flatMap((name) =>
      typeof name === 'string' && !has(value, name) ? [missingProperty(path, name, given)] : [],
    ),
  );
}

function brokenPattern({ source, path }: ValidationError): SchemaProblem {
  const rule = source.get(PATTERN_RULE);
  return typeof rule === 'string'
    ? brokenRule(path, rule)
    : brokenKeyword(path, 'pattern', source.get('pattern') ?? null);
}

function ruledOut({ node, path }: ValidationError): SchemaProblem {
  const names = node.not?.required?.map((name) => `'${name}'`) ?? [];
  if (names.length === 0) return brokenKeyword(path, 'not', null);
  return brokenRule(path, `must not have ${names.join(' together with ')}`);
}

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
function explainAlternatives(branches: readonly Branch[], root: Value, path: Path): Branch {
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
