// The schema of a script resource, from its `.schema.mof`.
import { failure, type Failure } from '#shared/problem/failure';
import type { Value } from '#shared/value/value';
import {
  CREDENTIAL,
  objectSchema,
  schemaOfSimpleType,
  withItemKeywords,
  type Property,
  type Schema,
} from './property-schema';

/** The keyword that names the CIM class of an embedded instance. */
export const CIM_CLASS = 'x-cimClass';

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
const ESCAPES: Partial<Record<string, string>> = { n: '\n', r: '', t: '\t' };

const unquote = (token: string): string =>
  token
    .slice(1, -1)
    .replace(/\\([^])/g, (whole, letter: string) => ESCAPES[letter] ?? (/["'\\]/.test(letter) ? letter : whole));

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
      for (this.#expect('{'); !this.#take('}');) properties.push(this.#property());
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

const KEY_VALUE_PAIR: Schema = objectSchema([
  { name: 'Key', schema: { type: 'string' }, isRequired: true },
  { name: 'Value', schema: { type: 'string' } },
]);

/** @param outer The classes whose properties have led here. */
function schemaOfEmbedded(name: string, classes: readonly MofClass[], outer: readonly MofClass[]): Schema {
  if (name.toLowerCase() === 'msft_credential') return CREDENTIAL;
  const own = classes.find((each) => each.name.toLowerCase() === name.toLowerCase());
  const known = name.toLowerCase() === 'msft_keyvaluepair' ? KEY_VALUE_PAIR : { type: 'object' };
  const properties =
    own && !outer.includes(own)
      ? propertiesOf(own, classes, outer).map((each) => ({ ...each, isKey: false }))
      : undefined;
  return { ...(properties ? objectSchema(properties) : known), [CIM_CLASS]: name };
}

function propertiesOf(own: MofClass, classes: readonly MofClass[], outer: readonly MofClass[]): Property[] {
  const base = classes.find((each) => each.name.toLowerCase() === own.base?.toLowerCase());
  const inherited = base && base !== own && !outer.includes(base) ? propertiesOf(base, classes, [...outer, own]) : [];
  const declared = own.properties.map(({ name, type, isArray, qualifiers }): Property => {
    const [embedded] = qualifiers.get('embeddedinstance') ?? [];
    const item =
      embedded === undefined ? (schemaOfSimpleType(type) ?? {}) : schemaOfEmbedded(embedded, classes, [...outer, own]);
    const allowed = qualifiers
      .get('valuemap')
      ?.map((text): Value => (item.type === 'integer' && /^-?\d+$/.test(text) ? BigInt(text) : text));
    const schema = withItemKeywords(isArray ? { type: 'array', items: item } : item, {
      enum: item.type === 'boolean' ? undefined : allowed,
    });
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
  return [...inherited, ...declared];
}

export interface MofResource {
  /** Its friendly name, by which documents know it. */
  readonly name: string;
  readonly summary?: string;
  readonly schema: Schema;
}

/** Fails, with the line, if the text is not a resource's schema. */
export function readMofSchema(text: string, file: string): MofResource {
  const classes = new MofParser(text, file).classes();
  const resource = classes.find(({ base }) => base?.toLowerCase() === 'omi_baseresource');
  if (!resource) throw failure('failed', `${file} has no class that derives from OMI_BaseResource.`);
  const [name = resource.name] = resource.qualifiers.get('friendlyname') ?? [];
  return {
    name,
    summary: resource.qualifiers.get('description')?.[0],
    schema: objectSchema(propertiesOf(resource, classes, [])),
  };
}
