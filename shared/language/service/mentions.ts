import type { Instance } from '../../document/document';
import type { ExpandedInstance } from '../../document/expand';
import { within, writtenAt, type Origin } from '../../document/origin';
import { parameterLayout } from '../../document/parameter-source';
import { insideQuotes, literalText, type CallNode, type ExpressionNode } from '../../expression/ast';
import { isExpression } from '../../expression/parse';
import { normalId, resourceId } from '../../expression/resource-id';
import type { Range } from '../../problem/diagnostic';
import { formatPath, isMap } from '../../value/value';
import { unquoted } from '../analysis/edits';
import { unitsIn, type AnalysisUnit, type ExpressionLocation } from '../analysis/unit';

export type SymbolKind = 'parameter' | 'variable' | 'instance' | 'function';

/** A place where a name is declared or used. */
export interface Mention {
  /** Identifies the declaration. It is the same for all mentions of one symbol. */
  readonly symbol: string;
  readonly kind: SymbolKind;
  readonly name: string;
  readonly unit: AnalysisUnit;
  readonly isDeclaration: boolean;
  readonly origin: Origin;
  /** The name in the text, without quotes. */
  readonly range: Range;
  /** A whole key or string, or a part of a string: a literal in an expression, or the encoded end of an id. */
  readonly form: 'key' | 'value' | 'literal' | 'id' | 'computed';
}

type MentionPosition = Pick<Mention, 'origin' | 'range' | 'form'>;

const keyAt = (origin: Origin): MentionPosition => ({ origin, range: unquoted(origin, 'key'), form: 'key' });
const valueAt = (origin: Origin): MentionPosition => ({ origin, range: unquoted(origin), form: 'value' });
const partOf = (origin: Origin, inner: Range, form: MentionPosition['form']): MentionPosition => ({
  origin,
  range: origin.parsed.rangeOf(origin.path, inner),
  form,
});

class MentionFinder {
  readonly mentions: Mention[] = [];
  private readonly byId: ReadonlyMap<string, ExpandedInstance>;

  constructor(private readonly unit: AnalysisUnit) {
    this.byId = new Map(unit.graph.instances.map((expanded) => [expanded.id, expanded]));
    this.declarations();
    for (const expanded of unit.graph.instances) this.dependencies(expanded);
    for (const location of unit.expressions) for (const call of location.calls) this.call(call, location);
  }

  /** The keys of an Include's `parametersContent` are names of its document's parameters. */
  suppliedBy({ origin }: Instance): void {
    const content = within(origin, 'properties', 'parametersContent');
    const written = writtenAt(content);
    const { entries, base } = parameterLayout(isMap(written) ? written : null);
    for (const name of isMap(entries) ? entries.keys() : [])
      this.add('parameter', name, keyAt(within(content, ...base, name)));
  }

  private declarations(): void {
    const { origin, parameters, variables, functions, instances } = this.unit.document;
    for (const name of parameters.keys()) this.add('parameter', name, keyAt(within(origin, 'parameters', name)), true);
    for (const name of variables.keys()) this.add('variable', name, keyAt(within(origin, 'variables', name)), true);
    for (const [index, { namespace, members }] of functions.entries()) {
      for (const name of members.keys()) {
        this.add('function', `${namespace}.${name}`, keyAt(within(origin, 'functions', index, 'members', name)), true);
      }
    }
    for (const instance of instances) {
      const at = within(instance.origin, this.unit.kind === 'legacy' ? 'id' : 'name');
      const written = writtenAt(at);
      if (typeof written === 'string') {
        this.instance(instance, { ...valueAt(at), form: isExpression(written) ? 'computed' : 'value' }, true);
      } else if (typeof instance.origin.path.at(-1) === 'string') {
        this.instance(instance, keyAt(instance.origin), true);
      }
    }
  }

  private dependencies(expanded: ExpandedInstance): void {
    for (const { on, origin } of this.unit.graph.needsOf(expanded).dependencies) {
      const entry = origin && writtenAt(origin);
      if (!origin || typeof entry !== 'string' || isExpression(entry)) continue;
      if (this.byId.has(normalId(entry))) {
        this.instance(on.instance, partOf(origin, { start: entry.indexOf(':') + 1, end: entry.length }, 'id'));
      } else {
        // Bicep may use an instance's key, which need not be its name.
        const isByName = entry === on.name || this.unit.kind === 'legacy';
        this.instance(on.instance, { ...valueAt(origin), form: isByName ? 'value' : 'computed' });
      }
    }
  }

  private call({ name, nameRange, args: [first, second] }: CallNode, { origin, stage }: ExpressionLocation): void {
    const literal = (node: ExpressionNode): MentionPosition => partOf(origin, insideQuotes(node), 'literal');
    if (name.includes('.')) this.add('function', name, partOf(origin, nameRange, 'computed'));
    const [text, secondText] = [literalText(first), literalText(second)];
    if (!first || text === undefined) return;
    if (name === 'parameters' && stage !== 'function') this.add('parameter', text, literal(first));
    if (name === 'variables') this.add('variable', text, literal(first));
    if (name === 'resourceId' && second && secondText !== undefined)
      this.byItsId(resourceId(text, secondText), literal(second));
    if (name === 'reference' || name === 'stateChanged') {
      const { start, end } = insideQuotes(first);
      this.byItsId(text, partOf(origin, { start: start + text.indexOf(':') + 1, end }, 'id'));
    }
  }

  private byItsId(id: string, position: MentionPosition): void {
    const expanded = this.byId.get(normalId(id));
    if (expanded) this.instance(expanded.instance, position);
  }

  private instance({ name, origin }: Instance, position: MentionPosition, isDeclaration = false): void {
    this.mentions.push({
      ...position,
      symbol: formatPath(origin.path),
      kind: 'instance',
      name,
      unit: this.unit,
      isDeclaration,
    });
  }

  private add(kind: SymbolKind, name: string, position: MentionPosition, isDeclaration = false): void {
    this.mentions.push({ ...position, symbol: `${kind} ${name}`, kind, name, unit: this.unit, isDeclaration });
  }
}

/** Every mention in the text. Names are local to their unit. */
export function mentionsIn(top: AnalysisUnit): Mention[] {
  const units = unitsIn(top);
  const includers = new Map(
    units.flatMap(({ instances }) => instances.map(({ child, instance }) => [child, instance])),
  );
  return units.flatMap((unit) => {
    const finder = new MentionFinder(unit);
    const includer = unit.kind === 'inline' ? includers.get(unit) : undefined;
    if (includer) finder.suppliedBy(includer);
    return finder.mentions;
  });
}
