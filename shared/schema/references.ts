import { isList, isMap, type Value, type ValueMap } from '../value/value';
import { publishedSchema } from './published';

/** Every runtime has `URL`, but this folder is compiled without the types of Node and of the DOM. */
declare const URL: new (reference: string, base: string) => { readonly href: string };

/** The base URI of a schema that has no `$id`. */
const DEFAULT_BASE = 'schema://local/root';
const REFERENCE_KEYWORDS = ['$ref', '$dynamicRef', '$recursiveRef'];
const ANCHOR_KEYWORDS = ['$anchor', '$dynamicAnchor'];

interface Addresses {
  readonly named: Map<string, ValueMap>;
  readonly baseOf: Map<ValueMap, string>;
}

const addressesByRoot = new WeakMap<ValueMap, Addresses>();

function absolute(reference: string, base: string): { uri: string; fragment: string } {
  const [path = '', fragment = ''] = reference.split('#');
  try {
    return { uri: path === '' ? base : new URL(path, base).href, fragment };
  } catch {
    return { uri: path, fragment };
  }
}

function collect(node: Value, outerBase: string, addresses: Addresses): void {
  if (isList(node)) for (const item of node) collect(item, outerBase, addresses);
  if (!isMap(node)) return;
  const id = node.get('$id');
  const { uri, fragment } = absolute(typeof id === 'string' ? id : '', outerBase);
  if (!addresses.named.has(uri)) addresses.named.set(uri, node);
  addresses.baseOf.set(node, uri);
  for (const anchor of [fragment, ...ANCHOR_KEYWORDS.map((keyword) => node.get(keyword))]) {
    if (typeof anchor === 'string' && anchor !== '') addresses.named.set(`${uri}#${anchor}`, node);
  }
  for (const child of node.values()) collect(child, uri, addresses);
}

function addressesIn(root: ValueMap): Addresses {
  let addresses = addressesByRoot.get(root);
  if (!addresses) {
    addresses = { named: new Map(), baseOf: new Map() };
    collect(root, DEFAULT_BASE, addresses);
    addressesByRoot.set(root, addresses);
  }
  return addresses;
}

function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** The steps of a JSON pointer such as `#/$defs/port`. */
export const pointerSteps = (pointer: string): string[] =>
  pointer
    .split('/')
    .slice(1)
    .map((step) => percentDecoded(step).replaceAll('~1', '/').replaceAll('~0', '~'));

export const childAt = (parent: Value | undefined, step: string): Value | undefined =>
  isMap(parent) ? parent.get(step) : isList(parent) ? parent[Number(step)] : undefined;

const atPointer = (start: Value | undefined, pointer: string): Value | undefined =>
  pointerSteps(pointer).reduce(childAt, start);

/** A dynamic reference is treated as a plain one, which is correct unless one schema extends another through it. */
export const referenceIn = (node: ValueMap): string | undefined =>
  REFERENCE_KEYWORDS.map((keyword) => node.get(keyword)).find((reference) => typeof reference === 'string');

/** What the node refers to: a part of `root`, or a published DSC schema. */
export function referredTo(root: ValueMap, node: ValueMap): Value | undefined {
  const reference = referenceIn(node);
  if (reference === undefined) return undefined;
  const { named, baseOf } = addressesIn(root);
  const { uri, fragment } = absolute(reference, baseOf.get(node) ?? DEFAULT_BASE);
  if (fragment !== '' && !fragment.startsWith('/')) return named.get(`${uri}#${fragment}`);
  return atPointer(named.get(uri) ?? publishedSchema(uri), fragment);
}

/** The node and each schema that its chain of `#/…` references leads to. A loop ends the chain. */
export function localChain(root: ValueMap, node: Value | undefined): ValueMap[] {
  const chain: ValueMap[] = [];
  for (let link = node; isMap(link) && !chain.includes(link);) {
    chain.push(link);
    const reference = link.get('$ref');
    link = typeof reference === 'string' && /^#(\/|$)/.test(reference) ? atPointer(root, reference) : undefined;
  }
  return chain;
}
