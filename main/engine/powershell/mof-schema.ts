// The schema of a script resource, from its `.schema.mof`.
import { failure, type Failure } from '#shared/problem/failure';
import {
  CREDENTIAL,
  objectSchema,
  schemaOfSimpleType,
  withAllowedValues,
  type Property,
  type Schema,
} from './property-schema';

/** The keyword that names the CIM class of an embedded instance. */
export const CIM_CLASS = 'x-cimClass';
export const KEY_VALUE_PAIR_CLASS = 'MSFT_KeyValuePair';

/** By name in lower case. */
type Qualifiers = ReadonlyMap<string, readonly string[]>;

interface MofProperty {
  readonly name: string;
  readonly type: string;
  readonly isArray: boolean;
  readonly qualifiers: Qualifiers;
}

interface MofClass {
  readonly name: string;
  readonly base?: string;
  readonly qualifiers: Qualifiers;
  readonly properties: readonly MofProperty[];
}

const TOKEN = /\/\/.*|\/\*[^]*?\*\/|#pragma.*|("(?:[^"\\]|\\[^])*"|[\w.+-]+|\S)/gi;
const ESCAPES: Partial<Record<string, string>> = { n: '\n', r: '', t: '\t', '"': '"', "'": "'", '\\': '\\' };

const unquote = (token: string): string =>
  token
    .slice(1, -1)
    .replace(/\\(?:x([\da-f]{1,4})|(.))/gi, (whole, code: string | undefined, letter: string) =>
      code === undefined ? (ESCAPES[letter] ?? whole) : String.fromCharCode(Number.parseInt(code, 16)),
    );

class MofParser {
  readonly #tokens: RegExpExecArray[];
  #at = 0;

  constructor(
    private readonly text: string,
    private readonly file: string,
  ) {
    this.#tokens = [...text.matchAll(TOKEN)].filter((match) => match[1] !== undefined);
  }

  classes(): MofClass[] {
    const classes: MofClass[] = [];
    while (this.#next !== undefined) {
      const qualifiers = this.#qualifiers();
      this.#expect('class');
      const name = this.#word();
      const base = this.#take(':') ? this.#word() : undefined;
      const properties: MofProperty[] = [];
      this.#expect('{');
      while (!this.#take('}')) properties.push(this.#property());
      this.#take(';');
      classes.push({ name, base, qualifiers, properties });
    }
    return classes;
  }

  get #next(): string | undefined {
    return this.#tokens[this.#at]?.[0];
  }

  #take(token: string): boolean {
    const isNext = this.#next?.toLowerCase() === token;
    if (isNext) this.#at++;
    return isNext;
  }

  #unexpected(wanted: string): Failure {
    const line = this.text.slice(0, this.#tokens[this.#at]?.index).split('\n').length;
    return failure(
      'failed',
      `${this.file}:${line}: expected ${wanted}, but found ${this.#next === undefined ? 'the end' : `'${this.#next}'`}.`,
    );
  }

  #expect(token: string): void {
    if (!this.#take(token)) throw this.#unexpected(`'${token}'`);
  }

  #word(): string {
    const word = this.#next;
    if (word === undefined || !/^[\w.+-]/.test(word)) throw this.#unexpected('a name');
    this.#at++;
    return word;
  }

  /** Strings that follow each other are one. */
  #value(): string {
    if (!this.#next?.startsWith('"')) return this.#word();
    let text = '';
    for (let token: string | undefined = this.#next; token?.startsWith('"'); token = this.#tokens[++this.#at]?.[0])
      text += unquote(token);
    return text;
  }

  #valuesUntil(end: string): string[] {
    const values: string[] = [];
    while (!this.#take(end)) if (!this.#take(',')) values.push(this.#value());
    return values;
  }

  #qualifiers(): Qualifiers {
    const qualifiers = new Map<string, readonly string[]>();
    if (!this.#take('[')) return qualifiers;
    while (!this.#take(']')) {
      if (this.#take(',')) continue;
      const name = this.#word().toLowerCase();
      qualifiers.set(name, this.#take('(') ? this.#valuesUntil(')') : this.#take('{') ? this.#valuesUntil('}') : []);
      // A flavour, such as `: Amended`.
      if (this.#take(':')) while (/^\w/.test(this.#next ?? '')) this.#at++;
    }
    return qualifiers;
  }

  #property(): MofProperty {
    const [qualifiers, type, name] = [this.#qualifiers(), this.#word(), this.#word()];
    const isArray = this.#take('[');
    if (isArray) this.#valuesUntil(']');
    // A default in the MOF has no effect on the functions.
    if (this.#take('=')) while (this.#next !== undefined && this.#next !== ';') this.#at++;
    this.#expect(';');
    return { name, type, isArray, qualifiers };
  }
}

const isSet = (qualifiers: Qualifiers, name: string): boolean =>
  qualifiers.has(name) && qualifiers.get(name)?.[0]?.toLowerCase() !== 'false';

/** Open, because a document may also write a list of pairs as one map. */
const KEY_VALUE_PAIR: Schema = objectSchema(
  ['Key', 'Value'].map((name) => ({ name, schema: { type: 'string' } })),
  false,
);

const sameName = (one: string | undefined, other: string): boolean => one?.toLowerCase() === other.toLowerCase();

/** The class and those of its bases that are in the file, the most derived first. */
function lineageOf(own: MofClass, classes: readonly MofClass[]): MofClass[] {
  const others = classes.filter((each) => each !== own);
  const base = others.find(({ name }) => sameName(own.base, name));
  return [own, ...(base ? lineageOf(base, others) : [])];
}

/** @param outer The classes whose properties have led here. */
function schemaOfEmbedded(name: string, classes: readonly MofClass[], outer: readonly MofClass[]): Schema {
  if (sameName(name, 'MSFT_Credential')) return CREDENTIAL;
  if (sameName(name, KEY_VALUE_PAIR_CLASS)) return { ...KEY_VALUE_PAIR, [CIM_CLASS]: KEY_VALUE_PAIR_CLASS };
  const own = classes.find((each) => sameName(each.name, name));
  const properties =
    own && !outer.includes(own)
      ? propertiesOf(own, classes, outer).map((each) => ({ ...each, isKey: false }))
      : undefined;
  return { ...(properties ? objectSchema(properties) : { type: 'object' }), [CIM_CLASS]: name };
}

function propertiesOf(own: MofClass, classes: readonly MofClass[], outer: readonly MofClass[]): Property[] {
  const declared = lineageOf(own, classes)
    .toReversed()
    .flatMap(({ properties }) => properties);
  // A class may declare a property of its base again.
  const byName = new Map(declared.map((property) => [property.name.toLowerCase(), property]));
  return [...byName.values()].map(({ name, type, isArray, qualifiers }): Property => {
    const [embedded] = qualifiers.get('embeddedinstance') ?? [];
    const item =
      embedded === undefined ? (schemaOfSimpleType(type) ?? {}) : schemaOfEmbedded(embedded, classes, [...outer, own]);
    const schema = withAllowedValues(isArray ? { type: 'array', items: item } : item, qualifiers.get('valuemap') ?? []);
    const isKey = isSet(qualifiers, 'key');
    const isRequired = isKey || isSet(qualifiers, 'required');
    const isReadOnly = isSet(qualifiers, 'read') && !isRequired && !isSet(qualifiers, 'write');
    return {
      name,
      schema: { description: qualifiers.get('description')?.[0], ...schema },
      isKey,
      isRequired,
      isReadOnly,
    };
  });
}

export interface MofResource {
  /** Its friendly name, by which documents know it. */
  readonly name: string;
  readonly description?: string;
  readonly schema: Schema;
}

/** Fails, with the line, if the text is not a resource's schema. */
export function readMofSchema(text: string, file: string): MofResource {
  const classes = new MofParser(text, file).classes();
  const resources = classes.filter((each) => sameName(lineageOf(each, classes).at(-1)?.base, 'OMI_BaseResource'));
  // The others are its bases, or the classes of its embedded instances.
  const resource = resources.findLast(({ qualifiers }) => qualifiers.has('friendlyname')) ?? resources.at(-1);
  if (!resource) throw failure('failed', `${file} has no class that derives from OMI_BaseResource.`);
  const [name = resource.name] = resource.qualifiers.get('friendlyname') ?? [];
  return {
    name,
    description: resource.qualifiers.get('description')?.[0],
    schema: objectSchema(propertiesOf(resource, classes, [])),
  };
}
