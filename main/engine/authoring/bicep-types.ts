import {
  buildIndex,
  CrossFileTypeReference,
  ObjectTypePropertyFlags as Flags,
  TypeFactory,
  writeIndexJson,
  writeTypesJson,
  type ObjectTypeProperty,
  type TypeReference,
} from '@azure/bicep-types';
import type { KnownType } from '#shared/language/analysis/known-type';
import { describeProperties, type PropertyDescription } from '#shared/schema/properties';
import { SENSITIVE } from '#shared/schema/sensitive';
import { facetsAt, isMarked, keywordOf, listedValues, typesOf } from '#shared/schema/walk';
import { EMPTY_MAP, type Path, type ValueMap } from '#shared/value/value';

const TYPES_FILE = 'types.json';

/** The extension name by which Bicep's output is marked as a DSC document. */
const SETTINGS = { name: 'DesiredStateConfiguration', version: '0.1.0', isSingleton: true };

/** Limits the recursion into a self-referential schema. */
const MAX_DEPTH = 8;

function flagsOf({ required, readOnly, writeOnly, key }: PropertyDescription): Flags {
  let flags = Flags.None;
  if (readOnly) flags |= Flags.ReadOnly;
  else if (required) flags |= Flags.Required;
  if (writeOnly) flags |= Flags.WriteOnly;
  if (key) flags |= Flags.Identifier;
  return flags;
}

/** Turns the parts of one resource's schema into Bicep's types. */
class Translator {
  constructor(
    private readonly factory: TypeFactory,
    private readonly name: string,
    private readonly schema: ValueMap,
  ) {}

  objectAt(path: Path, rows: readonly PropertyDescription[]): TypeReference {
    const facets = facetsAt(this.schema, path);
    const properties = rows.map((row): [string, ObjectTypeProperty] => [
      row.name,
      { type: this.typeAt([...path, row.name], row.children), flags: flagsOf(row), description: row.description },
    ]);
    const isClosed = rows.length > 0 && keywordOf(facets, 'additionalProperties') === false;
    const name = [this.name, ...path.filter((step) => typeof step === 'string')].join('.');
    const others = isClosed ? undefined : this.factory.addAnyType();
    return this.factory.addObjectType(
      name,
      Object.fromEntries(properties),
      others,
      isMarked(facets, SENSITIVE) || undefined,
    );
  }

  private typeAt(path: Path, rows: readonly PropertyDescription[]): TypeReference {
    const { factory } = this;
    const facets = path.length > MAX_DEPTH ? [] : facetsAt(this.schema, path);
    const words = listedValues(facets).filter((value) => typeof value === 'string');
    const named = typesOf(facets);
    const kinds = new Set([
      ...named,
      ...(words.length > 0 ? ['string'] : []),
      ...(rows.length > 0 && named.length === 0 ? ['object'] : []),
    ]);
    const choices = [...kinds].flatMap((kind) =>
      kind === 'string' && words.length > 0
        ? words.map((word) => factory.addStringLiteralType(word))
        : this.kindAt(kind, path, rows),
    );
    return choices.length > 1 ? factory.addUnionType(choices) : (choices[0] ?? factory.addAnyType());
  }

  private kindAt(kind: string, path: Path, rows: readonly PropertyDescription[]): TypeReference {
    const { factory } = this;
    const facets = facetsAt(this.schema, path);
    const bound = (keyword: string): number | undefined => {
      const value = keywordOf(facets, keyword);
      return typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : undefined;
    };
    switch (kind) {
      case 'string':
        return factory.addStringType(isMarked(facets, SENSITIVE) || undefined, bound('minLength'), bound('maxLength'));
      case 'integer':
        return factory.addIntegerType(bound('minimum'), bound('maximum'));
      case 'boolean':
        return factory.addBooleanType();
      case 'null':
        return factory.addNullType();
      case 'array':
        return factory.addArrayType(this.typeAt([...path, 0], rows), bound('minItems'), bound('maxItems'));
      case 'object':
        return this.objectAt(path, rows);
      default:
        // Bicep has no type for a number with a fraction.
        return factory.addAnyType();
    }
  }
}

/** Generates the Bicep type files for these types, by file name. A type that is not listed accepts any properties. */
export function bicepTypeFiles(types: readonly KnownType[]): Record<string, string> {
  const factory = new TypeFactory();
  const add = (name: string, type: string, schema = EMPTY_MAP): TypeReference =>
    factory.addUnscopedResourceType(
      name,
      new Translator(factory, type, schema).objectAt([], describeProperties(schema)),
    );
  for (const { entry, schema } of types) add(`${entry.type}@${entry.version}`, entry.type, schema);
  const listed = [...factory.types];
  const fallback = new CrossFileTypeReference(TYPES_FILE, add('Any', 'Any').index);
  const index = buildIndex([{ relativePath: TYPES_FILE, types: listed }], () => undefined, SETTINGS, fallback);
  return { 'index.json': `${writeIndexJson(index)}\n`, [TYPES_FILE]: `${writeTypesJson(factory.types)}\n` };
}
