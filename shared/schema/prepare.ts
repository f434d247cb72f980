import { validate, type OutputUnit, type Schema } from '@cfworker/json-schema';
import { toPlain } from '../value/plain';
import { EMPTY_MAP, isList, isMap, reveal, type Value, type ValueMap } from '../value/value';
import { dialectOf, type Dialect, type KeywordKind } from './dialect';
import { unicodePattern } from './pattern';
import { pointerSteps, referenceIn, referredTo } from './references';

/** Replaces the schema `false`, for which the library reports errors without a schema location. */
export const FALSE_SCHEMA: Schema = { not: {} };

const namesIn = (value: Value): string[] | undefined =>
  isList(value) ? value.filter((name) => typeof name === 'string') : undefined;

function byName(value: Value, convert: (item: Value) => unknown): object | undefined {
  return isMap(value) ? Object.fromEntries([...value].map(([name, item]) => [name, convert(item)])) : undefined;
}

/** A schema converted for the validator library: plain data, only its dialect's keywords, and references resolved. */
export class PreparedSchema {
  readonly start: Schema;
  /** What could not be understood, and so is not enforced. */
  readonly warnings = new Set<string>();
  private readonly dialect: Dialect;
  private readonly targets: Record<string, Schema> = {};
  private targetCount = 0;
  private readonly converted = new Map<ValueMap, Schema>();
  private readonly sources = new Map<Schema, ValueMap>();

  constructor(readonly root: ValueMap) {
    this.dialect = dialectOf(root);
    this.start = this.convert(root);
  }

  errorsIn(value: Value): OutputUnit[] {
    return validate(toPlain(reveal(value)), this.start, this.dialect.draft, this.targets, false).errors;
  }

  /** The part of the schema at a location that the library reported. */
  nodeAt(location: string): Schema {
    return pointerSteps(location).reduce((node: Schema, step) => {
      const next: unknown = node[step];
      return (typeof next === 'string' ? this.targets[next] : (next as Schema | undefined)) ?? {};
    }, this.start);
  }

  /** The original schema that a converted node came from. */
  sourceOf(node: Schema): ValueMap {
    return this.sources.get(node) ?? EMPTY_MAP;
  }

  private convert(source: Value): Schema {
    if (!isMap(source)) return source === false ? FALSE_SCHEMA : {};
    const known = this.converted.get(source);
    if (known) return known;
    const node: Schema = {};
    this.converted.set(source, node);
    this.sources.set(node, source);
    for (const [keyword, value] of source) {
      const kind = Object.hasOwn(this.dialect.keywords, keyword) ? this.dialect.keywords[keyword] : undefined;
      if (kind) node[keyword] = this.convertKeyword(kind, value);
    }
    node.$ref = this.link(source);
    return node;
  }

  private link(source: ValueMap): string | undefined {
    const reference = referenceIn(source);
    if (reference === undefined) return undefined;
    const target = referredTo(this.root, source);
    if (target === undefined) {
      this.warnings.add(`'${reference}' is not part of the schema and is never fetched, so it accepts any value.`);
    }
    const id = `target-${this.targetCount++}`;
    this.targets[id] = this.convert(target ?? true);
    return id;
  }

  private convertKeyword(kind: KeywordKind, value: Value): unknown {
    const convert = (item: Value): Schema => this.convert(item);
    switch (kind) {
      case 'schema':
        return convert(value);
      case 'schemas':
        return isList(value) ? value.map(convert) : undefined;
      case 'schemaOrSchemas':
        return isList(value) ? value.map(convert) : convert(value);
      case 'schemaByName':
        return byName(value, convert);
      case 'schemaByPattern':
        return isMap(value) ? byName(new Map([...value].map(([k, v]) => [this.pattern(k), v])), convert) : undefined;
      case 'namesByName':
        return byName(value, (item) => namesIn(item) ?? []);
      case 'namesOrSchemaByName':
        return byName(value, (item) => namesIn(item) ?? convert(item));
      case 'names':
        return namesIn(value);
      case 'types':
        return typeof value === 'string' ? [value] : namesIn(value);
      case 'pattern':
        return typeof value === 'string' ? this.pattern(value) : undefined;
      case 'number':
        return typeof value === 'number' || typeof value === 'bigint' ? Number(value) : undefined;
      case 'flag':
        return value === true;
      case 'values':
        return isList(value) ? toPlain(value) : undefined;
      case 'value':
        return toPlain(value);
    }
  }

  private pattern(written: string): string {
    const usable = unicodePattern(written);
    if (usable === undefined) this.warnings.add(`The pattern '${written}' cannot be read, so it matches any text.`);
    return usable ?? '';
  }
}

const preparedSchemas = new WeakMap<ValueMap, PreparedSchema>();

/** Cached for as long as the schema object lives. */
export function prepare(schema: ValueMap): PreparedSchema {
  const prepared = preparedSchemas.get(schema) ?? new PreparedSchema(schema);
  preparedSchemas.set(schema, prepared);
  return prepared;
}
