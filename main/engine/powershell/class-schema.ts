// The schema of a class resource, from the classes and enums that PowerShell's parser found in the module's text.
import { basename, extname } from 'node:path';
import { z } from 'zod';
import { anyValue, byName, looseModel, numeric } from '#shared/value/model';
import type { Value } from '#shared/value/value';
import { commentAbove, parseHelp, type Help } from './help';
import {
  asValueOf,
  objectSchema,
  schemaOfSimpleType,
  withAllowedValues,
  withItemKeywords,
  type Property,
  type Schema,
} from './property-schema';

const attributesModel = byName(looseModel({ named: byName(z.boolean()), positional: z.array(anyValue) }));
type Attributes = z.output<typeof attributesModel>;

const memberModel = looseModel({
  name: z.string(),
  line: numeric(z.int()),
  isStatic: z.boolean(),
  /** Only a method has a count of them. */
  parameters: numeric(z.int()).optional(),
  type: z.string().nullish(),
  attributes: attributesModel.optional(),
  initialText: z.string().optional(),
  /** Null unless it is a constant. */
  initial: anyValue.optional(),
});
type Member = z.output<typeof memberModel>;

/** What `Read-Types` of host.ps1 gives. */
export const parsedTypesModel = z.array(
  looseModel({
    name: z.string(),
    line: numeric(z.int()),
    isEnum: z.boolean(),
    bases: z.array(z.string()),
    attributes: attributesModel,
    members: z.array(memberModel),
  }),
);

export type ParsedType = z.output<typeof parsedTypesModel>[number] & {
  readonly file: string;
  readonly lines: readonly string[];
};

/** DSC demands a key, so a class that needs none declares one that nobody sets. By convention it is named SID. */
const isPlaceholderKey = (name: string, help = ''): boolean => name === 'SID' || /\bdo not set(?:\.|$)/i.test(help);

const shortName = (type: string): string => type.slice(type.lastIndexOf('.') + 1).toLowerCase();

const attributeOf = (attributes: Attributes | undefined, name: string) =>
  [...(attributes ?? [])].find(([written]) => shortName(written).replace(/attribute$/, '') === name)?.[1];

export const isResourceClass = ({ attributes }: ParsedType): boolean =>
  attributeOf(attributes, 'dscresource') !== undefined;

const helpOf = ({ lines, line }: ParsedType): Help => parseHelp(commentAbove(lines, line));

/** Adds what the validation attributes say. A pattern is left out: it is .NET's, and ignores case. */
function withConstraints(schema: Schema, { attributes }: Member): Schema {
  const constants = (name: string): Value[] => {
    const values = attributeOf(attributes, name)?.positional ?? [];
    return values.includes(null) ? [] : values;
  };
  const range = constants('validaterange');
  const isRange = range.length === 2 && range.every((limit) => typeof limit === 'bigint' || typeof limit === 'number');
  const ranged = isRange ? withItemKeywords(schema, { minimum: range[0], maximum: range[1] }) : schema;
  return withAllowedValues(ranged, constants('validateset'));
}

/** The initial value, if it is a constant or a member of an enum: `[Ensure]::Present` or `[Ensure] 'Present'`. */
function defaultOf(schema: Schema, { initial, initialText = '' }: Member): Value | undefined {
  const [, member, quoted] = /^\[[\w.]+\](?:::(\w+)|\s*['"](\w+)['"])$/.exec(initialText) ?? [];
  const constant = initial ?? (schema.enum === undefined ? undefined : (member ?? quoted));
  return constant === undefined ? undefined : asValueOf(schema, constant);
}

/** By .NET's convention. An interface adds no properties. */
const isInterface = (name: string): boolean => /^(?:[\w.]+\.)?I[A-Z][a-z]\w*(?:$|[[`])/.test(name);

/** Describes the classes of one module. The first type of a name wins. */
export class ClassReader {
  readonly #types = new Map<string, ParsedType>();

  constructor(types: readonly ParsedType[]) {
    for (const type of types.toReversed()) {
      const qualified = `${basename(type.file, extname(type.file))}.${type.name}`;
      for (const name of [type.name, qualified]) this.#types.set(name.toLowerCase(), type);
    }
  }

  describe(type: ParsedType): { schema: Schema; summary?: string; exportArities: number[] } {
    const exports = this.#lineageOf(type).flatMap(({ members }) =>
      members.filter(({ name, isStatic }) => isStatic && name.toLowerCase() === 'export'),
    );
    return {
      schema: this.#schemaOfClass(type, [], true),
      summary: helpOf(type).summary,
      exportArities: exports.flatMap(({ parameters }) => parameters ?? []),
    };
  }

  /** The class and its bases, the most derived first. */
  #lineageOf(type: ParsedType, seen: readonly ParsedType[] = []): ParsedType[] {
    const base = this.#types.get(type.bases[0]?.toLowerCase() ?? '');
    return base && base !== type && !seen.includes(base) ? this.#lineageOf(base, [...seen, type]) : [...seen, type];
  }

  /** @param outer The classes whose properties have led here. */
  #schemaOfClass(type: ParsedType, outer: readonly ParsedType[], isResource = false): Schema {
    if (outer.includes(type)) return { type: 'object' };
    const lineage = this.#lineageOf(type);
    const helps = lineage.map(helpOf);
    const properties = new Map<string, Property>();
    for (const owner of lineage) {
      for (const member of owner.members) {
        const key = member.name.toLowerCase();
        const isProperty = member.parameters === undefined && !member.isStatic;
        if (!isProperty || properties.has(key) || (isResource && !attributeOf(member.attributes, 'dscproperty')))
          continue;
        // A comment above a line describes the first thing that is declared on it.
        const isFirstOnLine =
          member.line > owner.line && owner.members.find(({ line }) => line === member.line) === member;
        const help =
          helps.map(({ parameters }) => parameters.get(key)).find(Boolean) ??
          (isFirstOnLine ? parseHelp(commentAbove(owner.lines, member.line)).summary : undefined);
        properties.set(key, this.#describeProperty(member, help, [...outer, type]));
      }
    }
    // A base that is not in the text, such as one of a binary module, may have more properties.
    const isComplete = lineage.at(-1)?.bases.every((base) => isInterface(base) || shortName(base) === 'object');
    const all = [...properties.values()];
    if (isResource) return objectSchema(all, isComplete);
    const schema = objectSchema(
      all.map((each) => ({ ...each, isKey: false })),
      isComplete,
    );
    // PowerShell converts any other value by a constructor that takes one argument.
    const converts = type.members.some(
      ({ name, parameters }) => parameters === 1 && name.toLowerCase() === type.name.toLowerCase(),
    );
    return converts ? { ...schema, type: undefined } : schema;
  }

  #describeProperty(member: Member, description: string | undefined, outer: readonly ParsedType[]): Property {
    const { name, initialText } = member;
    const flags = [...(attributeOf(member.attributes, 'dscproperty')?.named ?? [])].flatMap(([flag, isSet]) =>
      isSet ? flag.toLowerCase() : [],
    );
    const schema = withConstraints(this.#schemaOfType(member.type ?? '', outer), member);
    const isKey = flags.includes('key') && !isPlaceholderKey(name, description);
    return {
      name,
      schema: { description, ...schema, default: defaultOf(schema, member) },
      isKey,
      isRequired: (isKey || (flags.includes('mandatory') && !flags.includes('key'))) && initialText === undefined,
      isReadOnly: flags.includes('notconfigurable'),
    };
  }

  #schemaOfType(written: string, outer: readonly ParsedType[]): Schema {
    const name = written.replace(/\s/g, '');
    if (name.endsWith('[]')) return { type: 'array', items: this.#schemaOfType(name.slice(0, -2), outer) };
    const [, generic, argument = ''] = /^([\w.]+)(?:`\d)?\[(.*)\]$/.exec(name) ?? [];
    if (generic !== undefined) {
      const kind = shortName(generic);
      if (/dictionary$|^sortedlist$/.test(kind)) return { type: 'object' };
      const inner = this.#schemaOfType(argument.replace(/^\[(.*)\]$/, '$1'), outer);
      if (kind === 'nullable') return inner;
      return /(?:list|collection|enumerable|set|queue|stack)$/.test(kind) ? { type: 'array', items: inner } : {};
    }
    const own = this.#types.get(name.toLowerCase());
    if (!own) return schemaOfSimpleType(shortName(name)) ?? {};
    if (!own.isEnum) return this.#schemaOfClass(own, outer);
    // The value of a flags enum can name several members.
    return {
      type: 'string',
      enum: attributeOf(own.attributes, 'flags') ? undefined : own.members.map((member) => member.name),
    };
  }
}
