import {
  certainFacets,
  childSchemas,
  facetsOf,
  keywordOf,
  listedValues,
  propertyNames,
  typesOf,
} from '#shared/schema/walk';
import { isList, isMap, type Value, type ValueMap } from '#shared/value/value';

/** `choice` is one of a list of values. `free` is anything at all, written as YAML. */
export type ShapeKind = 'string' | 'integer' | 'number' | 'boolean' | 'choice' | 'object' | 'array' | 'free';

/** One form that a value may take, and so one kind of control. A `oneOf` or a list of types gives several. */
export interface Shape {
  readonly kind: ShapeKind;
  readonly label: string;
  /** The parts of the schema that hold for every value of this shape. */
  readonly certain: readonly ValueMap[];
  /** Those, and the parts that hold under a condition. */
  readonly possible: readonly ValueMap[];
  readonly options: readonly Value[];
}

export type SchemaNodes = readonly (Value | undefined)[];

type Branch = Pick<Shape, 'certain' | 'possible'> & { readonly title?: Value };

const LABELS: Record<ShapeKind, string> = {
  string: 'Text',
  integer: 'Integer',
  number: 'Number',
  boolean: 'True or false',
  choice: 'Choice',
  object: 'Object',
  array: 'List',
  free: 'Any value',
};
const TYPED_KINDS = ['string', 'integer', 'number', 'boolean', 'object', 'array'] as const;
const SHAPING_KEYWORDS = ['type', 'const', 'enum', 'properties', 'items'];
/** Nested unions multiply the number of shapes. Unions past this depth are left to validation. */
const MAX_UNION_DEPTH = 4;

export const FREE: Shape = { kind: 'free', label: LABELS.free, certain: [], possible: [], options: [] };

/** A union whose branches only add rules, such as "this or that is required", offers no choice of shape. */
function unionsIn(root: ValueMap, certain: readonly ValueMap[]): (readonly Value[])[] {
  const hasShape = (branch: Value): boolean =>
    facetsOf(root, [branch]).some((node) => SHAPING_KEYWORDS.some((keyword) => node.has(keyword)));
  return certain
    .flatMap((node) => [node.get('oneOf'), node.get('anyOf')])
    .filter(isList)
    .filter((union) => union.length > 0 && union.every(hasShape));
}

function branchesOf(root: ValueMap, branch: Branch, taken: readonly Value[] = []): Branch[] {
  const union = unionsIn(root, branch.certain).find((candidate) => !taken.includes(candidate));
  if (!union || taken.length >= MAX_UNION_DEPTH) return [branch];
  const inUnion = new Set(facetsOf(root, union));
  const common = branch.possible.filter((node) => !inUnion.has(node));
  return union.flatMap((node) => {
    const own = certainFacets(root, [node]);
    const narrowed = {
      certain: [...branch.certain, ...own],
      possible: [...common, ...facetsOf(root, [node])],
      title: keywordOf(own, 'title'),
    };
    return branchesOf(root, narrowed, [...taken, union]);
  });
}

/** The properties whose value an object's shape fixes. They are what tells one branch of a union from another. */
export const fixedProperties = (root: ValueMap, { certain }: Pick<Shape, 'certain'>): [string, Value][] =>
  propertyNames(certain).flatMap((name): [string, Value][] => {
    const own = certainFacets(root, childSchemas(certain, name));
    const [only, ...others] = listedValues(own.filter((node) => node.has('const') || node.has('enum')).slice(-1));
    return only !== undefined && others.length === 0 ? [[name, only]] : [];
  });

function kindsOf({ certain, possible }: Branch): ShapeKind[] {
  if (listedValues(certain).length > 0) return ['choice'];
  // A branch comes after the schema that holds it, and is the narrower of the two.
  const types = typesOf(certain.filter((node) => node.has('type')).slice(-1));
  if (types.length > 0) {
    return TYPED_KINDS.filter((kind) => types.includes(kind) && !(kind === 'integer' && types.includes('number')));
  }
  if (propertyNames(possible).length > 0) return ['object'];
  return certain.some((node) => node.has('items')) ? ['array'] : ['free'];
}

function labelOf(root: ValueMap, kind: ShapeKind, branch: Branch): string {
  if (kind !== 'choice' && typeof branch.title === 'string') return branch.title;
  if (kind !== 'object') return LABELS[kind];
  const fixed = fixedProperties(root, branch).find(([, value]) => typeof value === 'string')?.[1];
  return typeof fixed === 'string' ? fixed : propertyNames(branch.certain).slice(0, 3).join(', ') || LABELS.object;
}

/** Merges all enum shapes into one choice, and removes duplicate scalar shapes. */
function merged(shapes: readonly Shape[]): Shape[] {
  const options = [...new Set(shapes.flatMap((shape) => shape.options))];
  const isRepeat = (shape: Shape, index: number): boolean =>
    shape.kind !== 'object' && shape.kind !== 'array' && shapes.findIndex(({ kind }) => kind === shape.kind) < index;
  return shapes
    .filter((shape, index) => !isRepeat(shape, index))
    .map((shape) => (shape.kind === 'choice' ? { ...shape, options } : shape));
}

/** The shapes that the schema nodes allow, at least one. Null has no shape, as the form shows it as unset. */
export function shapesOf(root: ValueMap, nodes: SchemaNodes): [Shape, ...Shape[]] {
  const whole = { certain: certainFacets(root, nodes), possible: facetsOf(root, nodes) };
  const shapes = branchesOf(root, whole).flatMap((branch) =>
    kindsOf(branch).map((kind): Shape => {
      const options = kind === 'choice' ? listedValues(branch.certain).filter((option) => option !== null) : [];
      return { kind, label: labelOf(root, kind, branch), certain: branch.certain, possible: branch.possible, options };
    }),
  );
  const [first = FREE, ...others] = merged(shapes.filter(({ kind, options }) => kind !== 'choice' || options.length));
  return [first, ...others];
}

/** The schema of one property or item. Conditional subschemas count only for a property that no other declares. */
export function nodesOfChild({ certain, possible }: Shape, step: string | number): SchemaNodes {
  const isConditional = typeof step === 'string' && !propertyNames(certain).includes(step);
  return childSchemas(isConditional ? possible : certain, step);
}

/** Whether to offer "add a property". A schema that merely does not forbid extra properties gets no such control. */
export function acceptsExtraProperties({ certain, possible }: Shape): boolean {
  if (certain.some((node) => node.has('patternProperties'))) return true;
  const additional = keywordOf(certain, 'additionalProperties');
  return isMap(additional) || additional === true || (additional === undefined && propertyNames(possible).length === 0);
}
