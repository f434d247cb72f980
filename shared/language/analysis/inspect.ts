import { bindDocument } from '../../document/bind';
import { isLegacyWinGet } from '../../document/dialects';
import { groupKindOf, holdsDocument, type Instance } from '../../document/document';
import { DiagnosticCollector } from '../../document/evaluate-at';
import { isEnabled, newBudget, type ExpandedInstance, type InstanceBudget } from '../../document/expand';
import { buildInstanceGraph } from '../../document/instance-graph';
import { errorAt, within, type Origin } from '../../document/origin';
import { suppliedFrom, type SuppliedParameters } from '../../document/parameter-source';
import { readDocument } from '../../document/read';
import { LIMITS } from '../../limits';
import { isPastLimit } from '../../problem/diagnostic';
import { Failure } from '../../problem/failure';
import type { LayerRules } from '../../scopes/check-layer';
import { parseText, type ParsedText, type YamlReader } from '../../text/parse';
import type { Source } from '../../text/source';
import { EMPTY_MAP, type ValueMap } from '../../value/value';
import { adaptedInstances, isAdapter } from './adapted';
import { expressionsOf } from './expression-locations';
import { IncludeReader, type IncludedTexts } from './included';
import type { KnownType } from './known-type';
import { readLegacyWinGet } from './legacy-winget';
import { ifKnown } from './not-known';
import { TypeIndex } from './type-index';
import type { AnalysisUnit, AnalyzedInstance, Condition } from './unit';

export interface InspectionInput {
  readonly source: Source;
  readonly types: readonly KnownType[];
  readonly parameters?: ValueMap;
  readonly includes?: IncludedTexts;
  /** For a parameter file: the parameters that the documents near it accept. */
  readonly layerRules?: LayerRules;
  /** For a caller that inspects one text repeatedly: see `IncrementalYamlReader`. */
  readonly readYaml?: YamlReader;
}

/**
 * A document that is parsed, bound and expanded as far as possible without a machine. Input to the checks and the
 * language service.
 */
export interface DocumentInspection {
  readonly parsed: ParsedText;
  readonly types: TypeIndex;
  readonly top: AnalysisUnit;
  /** The paths of included files that were not in `includes`. */
  readonly wantedIncludes: readonly string[];
}

/** The iterations of a loop share their text, so checking a few from each end finds its errors. */
const SAMPLE_SIZE = 8;

const sampleOf = (expansion: readonly ExpandedInstance[]): readonly ExpandedInstance[] =>
  expansion.length > 2 * SAMPLE_SIZE
    ? [...expansion.slice(0, SAMPLE_SIZE), ...expansion.slice(-SAMPLE_SIZE)]
    : expansion;

/** The documents that enclose the current one. */
interface Nesting {
  readonly holders: readonly Instance[];
  readonly files: readonly string[];
}

class Inspector {
  private readonly budget: InstanceBudget;
  private readonly entered = new Set<ParsedText>();

  constructor(
    private readonly types: TypeIndex,
    private readonly includes: IncludeReader,
  ) {
    this.budget = newBudget(includes.peek);
  }

  async unit(
    kind: AnalysisUnit['kind'],
    origin: Origin,
    supplied: SuppliedParameters,
    nesting: Nesting,
  ): Promise<AnalysisUnit> {
    const { document, diagnostics } = kind === 'legacy' ? readLegacyWinGet(origin) : readDocument(origin);
    const binding = await bindDocument(document, supplied, undefined, { holders: nesting.holders });
    const graph = await buildInstanceGraph(document, binding.scope, {
      budget: this.budget,
      isGroup: this.isGroup,
    });
    const expansions = new Map(document.instances.map((instance) => [instance, [] as ExpandedInstance[]]));
    for (const expanded of graph.instances) expansions.get(expanded.instance)?.push(expanded);

    const isTooLarge = graph.diagnostics.some(isPastLimit);
    const collector = new DiagnosticCollector();
    const instances: AnalyzedInstance[] = [];
    for (const [instance, expansion] of expansions) {
      const known = this.types.choose(instance);
      const adapted =
        !this.isGroup(instance) && isAdapter(instance, known) ? adaptedInstances(instance, this.types) : [];
      const child = isTooLarge ? undefined : await collector.attempt(() => this.child(instance, expansion, nesting));
      instances.push({ instance, expansion, known, adapted, child, ...(await conditionOf(instance, expansion)) });
    }
    return {
      kind,
      document,
      binding,
      graph,
      instances,
      expressions: kind === 'legacy' ? [] : expressionsOf(document, instances, binding.scope),
      diagnostics: [diagnostics, binding.diagnostics, graph.diagnostics, collector.diagnostics].flat(),
    };
  }

  private readonly isGroup = (instance: Instance): boolean =>
    holdsDocument(instance) || this.types.choose(instance)?.entry.kind === 'group';

  private async child(
    instance: Instance,
    [expanded]: readonly ExpandedInstance[],
    { holders: outer, files }: Nesting,
  ): Promise<AnalysisUnit | undefined> {
    if (this.budget.instances === 0) return undefined;
    const holders = [...outer, instance];
    if (holders.length > LIMITS.groupDepth && groupKindOf(instance.type)) {
      const message = `Groups and includes nest deeper than the limit of ${LIMITS.groupDepth} levels.`;
      throw new Failure('invalid', [errorAt(instance.origin, 'limit', message)]);
    }
    if (this.isGroup(instance)) {
      return this.unit('group', within(instance.origin, 'properties'), new Map(), { holders, files });
    }
    const inclusion =
      expanded && groupKindOf(instance.type) === 'include' && (await this.includes.read(expanded, files));
    if (!inclusion) return undefined;
    const { kind, parsed, supplied } = inclusion;
    // While files are missing, the size of repeated includes is unknown, so enter each file once. The caller retries
    // with the missing files.
    if (this.includes.wanted.size > 0 && this.entered.has(parsed)) return undefined;
    this.entered.add(parsed);
    return this.unit(kind, { parsed, path: [] }, supplied, { holders, files: [...files, parsed.source.file] });
  }
}

async function conditionOf(
  instance: Instance,
  expansion: readonly ExpandedInstance[],
): Promise<Pick<AnalyzedInstance, 'condition' | 'running'>> {
  const sample = sampleOf(expansion);
  if (instance.condition === undefined) return { running: sample };
  const enabled = await Promise.all(sample.map((expanded) => ifKnown(isEnabled(expanded, expanded.scope))));
  const running = sample.filter((_, index) => enabled[index]);
  const isOff = sample.length === expansion.length && !enabled.includes(undefined);
  const condition: Condition = running.length > 0 ? 'on' : isOff ? 'off' : 'unknown';
  return { condition, running };
}

/** Accepts any text, even an invalid one. It reads nothing from the machine. */
export async function inspect({
  source,
  types,
  parameters,
  includes,
  readYaml,
}: InspectionInput): Promise<DocumentInspection> {
  const parsed = parseText(source, undefined, readYaml);
  const index = new TypeIndex(types);
  const reader = new IncludeReader(includes ?? new Map());
  const kind = isLegacyWinGet(parsed.value) ? 'legacy' : 'top';
  const supplied = suppliedFrom(parameters ?? EMPTY_MAP);
  const top = await new Inspector(index, reader).unit(kind, { parsed, path: [] }, supplied, { holders: [], files: [] });
  return { parsed, types: index, top, wantedIncludes: [...reader.wanted] };
}
