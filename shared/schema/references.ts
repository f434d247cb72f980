import { toMap } from '../value/plain';
import { isList, isMap, type Value, type ValueMap } from '../value/value';

const PUBLISHED_PROPERTY =
  /^https:\/\/(?:aka\.ms\/dsc|raw\.githubusercontent\.com\/PowerShell\/DSC\/main)\/schemas\/(?:v3(?:\.\d+){0,2}|vNext|\d{4}\/\d{2})\/(?:bundled\/)?resource\/properties\/(\w+)(?:\.vscode)?\.(?:json|yaml)$/;

const FLAG = ['boolean', 'null'];

/** The properties that mean the same in every resource, by the name of the file that DSC publishes for each. */
const PROPERTIES = new Map(
  Object.entries({
    exist: { type: 'boolean', default: true, description: 'Whether the instance is there. Set false to remove it.' },
    purge: { type: FLAG, writeOnly: true, description: 'Whether entries that are not listed are removed.' },
    inDesiredState: { type: FLAG, readOnly: true, description: "The verdict of the resource's own test." },
    rebootRequested: { type: FLAG, readOnly: true, description: 'Whether the change waits for a reboot.' },
    restartRequired: { type: ['array', 'null'], readOnly: true, description: 'What must restart after the change.' },
    name: { type: 'string', readOnly: true, description: 'The name that an export gives the instance.' },
    securityContext: { type: 'string', readOnly: true, description: 'The rights that the exported instance needs.' },
    metadata: { type: 'object', description: 'Notes that travel with the instance and are never compared.' },
    ensure: { type: 'string', enum: ['Present', 'Absent'], description: 'The older way to say what _exist says.' },
  }).map(([name, schema]) => [name, toMap(schema)]),
);

/** Our own copy of a schema that DSC publishes, under any of its addresses. Nothing is ever fetched. */
const publishedPropertySchema = (uri: string): ValueMap | undefined =>
  PROPERTIES.get(PUBLISHED_PROPERTY.exec(uri)?.[1] ?? '');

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
  return atPointer(named.get(uri) ?? publishedPropertySchema(uri), fragment);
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
