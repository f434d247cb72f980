import type { OutputUnit, Schema } from '@cfworker/json-schema';
import { PATTERN_RULE } from '../value/model';
import { equals, isList, isMap, isSecret, open, type Path, type Value, type ValueMap } from '../value/value';
import { explainAlternatives } from './alternatives';
import { NOTHING, type PreparedSchema } from './prepare';
import {
  brokenKeyword,
  brokenRule,
  missingProperty,
  notAllowed,
  unknownProperty,
  wrongType,
  type SchemaProblem,
} from './problem';
import { childAt, pointerSteps } from './references';
import { facetsOf, listedValues, propertyNames, requiredNames, typesOf } from './walk';

/** Errors that only summarise the errors that follow them. */
const HEADINGS = new Set([
  ...['$ref', 'allOf', 'dependentSchemas', 'properties', 'patternProperties', 'additionalProperties'],
  ...['unevaluatedProperties', 'items', 'prefixItems', 'additionalItems', 'unevaluatedItems'],
]);
/** Keywords that test a value as a whole, and so cannot be checked while a part of it is unknown. */
const WHOLE_VALUE = new Set(['const', 'enum', 'uniqueItems', 'contains', 'minContains', 'maxContains']);
const SHALLOW = new Set(['type', 'required', 'properties']);

/** One error from the validator library, with the schema and the value that it refers to. */
interface Fault {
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
  return !HEADINGS.has(keyword) && isUnder(unit, keyword === 'minContains' ? `${parent}/contains` : keywordLocation);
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
      else if (!HEADINGS.has(unit.keyword)) groups.push({ unit, causes: [] });
    }
    const faults = groups.map(({ unit, causes }) => this.faultOf(unit, causes));
    // A declared property counts as unevaluated whenever its schema fails. That is only a follow-on error.
    const firsthand = faults.filter((fault) => !this.isDeclaredButUnevaluated(fault));
    return (firsthand.length > 0 ? firsthand : faults).flatMap((fault) => this.problemsOf(fault));
  }

  private faultOf(unit: OutputUnit, causes: readonly OutputUnit[]): Fault {
    const node = this.schema.nodeAt(parentOf(unit.keywordLocation));
    const path: (string | number)[] = [];
    let value = this.root;
    for (const step of pointerSteps(unit.instanceLocation)) {
      path.push(isList(open(value)) ? Number(step) : step);
      value = childAt(open(value), step) ?? null;
    }
    return { unit, node, source: this.schema.sourceOf(node), path, value, causes };
  }

  private problemsOf(fault: Fault): readonly SchemaProblem[] {
    const { unit, node, source, path, value, causes } = fault;
    if (node === NOTHING) return [this.forbidden(fault)];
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
        return causes.length > 0 ? this.explain(causes) : missingCompanions(fault);
      case 'propertyNames':
        return causes.slice(0, 1).map((cause) => brokenRule(this.faultOf(cause, []).path, 'is not an allowed name'));
      case 'anyOf':
      case 'oneOf':
        return this.alternatives(fault);
      case 'if':
        return this.turnsOnUnknown(node.if, value) ? [] : this.explain(causes);
      case 'not':
        return this.turnsOnUnknown(node.not, value) ? [] : [ruledOut(fault)];
      case 'uniqueItems':
        // The library sees floats, to which two large integers can look the same.
        return isList(value) && !hasRepeats(value) ? [] : [brokenKeyword(path, unit.keyword, true)];
      case 'pattern':
        return [brokenPattern(fault)];
      default:
        return [brokenKeyword(path, unit.keyword, source.get(unit.keyword) ?? null)];
    }
  }

  private alternatives({ unit, node, path, value, causes }: Fault): readonly SchemaProblem[] {
    const options = (unit.keyword === 'anyOf' ? node.anyOf : node.oneOf) ?? [];
    const errors = options.map((_, at) => causes.filter((cause) => isUnder(cause, `${unit.keywordLocation}/${at}`)));
    const fitting = options.filter((_, at) => errors[at]?.length === 0);
    if (fitting.length > 0) {
      const certain = fitting.filter((option) => !this.turnsOnUnknown(option, value));
      return certain.length > 1 ? [brokenKeyword(path, 'oneOf', null)] : [];
    }
    const branches = errors.map((units) => this.explain(units));
    return branches.some((branch) => branch.length === 0) ? [] : explainAlternatives(branches, this.root, path);
  }

  private forbidden({ unit, path }: Fault): SchemaProblem {
    const isExtra = /\/(additional|unevaluated)Properties\/not$/.test(unit.keywordLocation);
    const known = isExtra ? this.declaredBeside(unit) : [];
    const name = String(path.at(-1));
    return isExtra && !known.includes(name) ? unknownProperty(path, known) : brokenRule(path, 'is not allowed here');
  }

  private isDeclaredButUnevaluated({ unit, path }: Fault): boolean {
    const isUnevaluated = unit.keywordLocation.endsWith('/unevaluatedProperties/not');
    return isUnevaluated && this.declaredBeside(unit).includes(String(path.at(-1)));
  }

  private declaredBeside(unit: OutputUnit): string[] {
    const owner = this.schema.nodeAt(parentOf(parentOf(unit.keywordLocation)));
    return propertyNames(facetsOf(this.schema.root, [this.schema.sourceOf(owner)]));
  }

  /** Whether the result of a schema might change once the unknown parts of the value are known. */
  private turnsOnUnknown(node: Schema | undefined, value: Value): boolean {
    const isShallow = Object.entries(node ?? {}).every(([key, held]) => held === undefined || SHALLOW.has(key));
    if (!isShallow || !isMap(value)) return this.holdsUnknown(value);
    return Object.keys(node?.properties ?? {}).some((name) => this.holdsUnknown(value.get(name) ?? null));
  }

  private holdsUnknown(value: Value): boolean {
    if (isList(value) || isMap(value)) return [...value.values()].some((item) => this.holdsUnknown(item));
    return !isSecret(value) && this.isUnknown(value);
  }
}

const has = (object: Value, name: string): boolean => childAt(open(object), name) !== undefined;

function missingCompanions({ unit, source, path, value }: Fault): SchemaProblem[] {
  const companions = source.get(unit.keyword);
  return [...(isMap(companions) ? companions : [])].flatMap(([given, needed]) =>
    (has(value, given) && isList(needed) ? needed : []).flatMap((name) =>
      typeof name === 'string' && !has(value, name) ? [missingProperty(path, name, given)] : [],
    ),
  );
}

function brokenPattern({ source, path }: Fault): SchemaProblem {
  const rule = source.get(PATTERN_RULE);
  return typeof rule === 'string'
    ? brokenRule(path, rule)
    : brokenKeyword(path, 'pattern', source.get('pattern') ?? null);
}

function ruledOut({ node, path }: Fault): SchemaProblem {
  const names = node.not?.required?.map((name) => `'${name}'`) ?? [];
  if (names.length === 0) return brokenKeyword(path, 'not', null);
  return brokenRule(path, `must not have ${names.join(' together with ')}`);
}
