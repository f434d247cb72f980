import type { ExpandedInstance } from '../../document/expand';
import { errorAt, within, type Origin } from '../../document/origin';
import { parametersIn, readParameters, type SuppliedParameters } from '../../document/parameter-source';
import { evaluateValue } from '../../expression/evaluate';
import { isExpression } from '../../expression/parse';
import { Failure } from '../../problem/failure';
import { parseText, type ParsedText } from '../../text/parse';
import { isMap, type Value } from '../../value/value';
import { parseInline } from './inline-text';
import { ifKnown } from './not-known';

/** The texts of included files, by the path that the document gives. An unreadable file has its error message. */
export type IncludedTexts = ReadonlyMap<string, string | { readonly unreadable: string }>;

export interface Inclusion {
  readonly kind: 'inline' | 'file';
  readonly parsed: ParsedText;
  readonly supplied: SuppliedParameters;
}

/** Finds the documents of Include instances, and records the files that the caller has not supplied yet. */
export class IncludeReader {
  readonly wanted = new Set<string>();
  private readonly parsed = new Map<string, ParsedText>();

  constructor(private readonly texts: IncludedTexts) {}

  /** Parses the file, if the caller has supplied its text. */
  readonly peek = (path: string): ParsedText | undefined => {
    const text = this.texts.get(path);
    if (typeof text === 'string' && !this.parsed.has(path)) this.parsed.set(path, parseText({ file: path, text }));
    return this.parsed.get(path);
  };

  /**
   * Returns `undefined` if the document is not known yet, and throws if the Include is invalid.
   * @param outerFiles The chain of included files that leads to this instance.
   */
  async read(expanded: ExpandedInstance, outerFiles: readonly string[]): Promise<Inclusion | undefined> {
    const at = within(expanded.instance.origin, 'properties');
    const content = expanded.instance.properties?.get('configurationContent');
    const path = await propertyOf(expanded, 'configurationFile');
    if (typeof path === 'string' && outerFiles.includes(path)) {
      throw invalidInclude(within(at, 'configurationFile'), `'${path}' includes itself.`);
    }
    const text = this.file(path, within(at, 'configurationFile'));
    const supplied = await this.parameters(expanded, at);
    if (typeof content === 'string' && !isExpression(content)) {
      return { kind: 'inline', parsed: parseInline(within(at, 'configurationContent'), content), supplied };
    }
    const parsed = typeof path === 'string' && text !== undefined ? this.peek(path) : undefined;
    return parsed && { kind: 'file', parsed, supplied };
  }

  private async parameters(expanded: ExpandedInstance, at: Origin): Promise<SuppliedParameters> {
    const key = expanded.instance.properties?.has('parametersFile') ? 'parametersFile' : 'parametersContent';
    const origin = within(at, key);
    const value = await propertyOf(expanded, key);
    const text = key === 'parametersFile' ? this.file(value, origin) : value;
    try {
      const supplied =
        typeof text === 'string' ? readParameters({ file: key, text }) : isMap(text) ? parametersIn(text) : [];
      // The values' own positions are in another text, so point at the Include's key.
      const place = origin.parsed.placeOf(origin.path, 'key');
      const hidden = { ...place, excerpt: undefined };
      return new Map(
        Array.from(supplied, ([name, { value }]) => [name, { value, namePlace: hidden, valuePlace: hidden }]),
      );
    } catch (error) {
      throw error instanceof Failure ? invalidInclude(origin, error.message) : error;
    }
  }

  private file(path: Value | undefined, origin: Origin): string | undefined {
    if (typeof path !== 'string') return undefined;
    const isRelative = !/^(?:[a-z]:)?[\\/]/i.test(path);
    if (isRelative && path.split(/[\\/]/).includes('..')) {
      throw invalidInclude(origin, `The relative path '${path}' may not contain '..'.`);
    }
    const text = this.texts.get(path);
    if (typeof text === 'object') throw invalidInclude(origin, text.unreadable);
    if (text === undefined) this.wanted.add(path);
    return text;
  }
}

const propertyOf = ({ instance, scope }: ExpandedInstance, key: string): Promise<Value | undefined> =>
  ifKnown(evaluateValue(instance.properties?.get(key) ?? null, scope));

const invalidInclude = (origin: Origin, message: string): Failure =>
  new Failure('invalid', [errorAt(origin, 'invalid-include', message)]);
