import { bindDocument } from '../../document/bind';
import { isLegacyWinGet } from '../../document/dialects';
import { groupKindOf, holdsDocument, type Instance } from '../../document/document';
import { Findings } from '../../document/evaluate-at';
import { fullAllowance, isEnabled, type Allowance, type ExpandedInstance } from '../../document/expand';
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
import { adaptedSubjects, isAdapter } from './adapted';
import { IncludeReader, type IncludedTexts } from './included';
import type { KnownType } from './known-type';
import { readLegacyWinGet } from './legacy-winget';
import { ifKnown } from './not-known';
import { sitesOf } from './sites';
import { TypeIndex } from './type-index';
import type { Condition, Subject, Unit } from './unit';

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
export interface Inspection {
  readonly parsed: ParsedText;
  readonly types: TypeIndex;
  readonly top: Unit;
  /** The paths of included files that were not in `includes`. */
  readonly wantedIncludes: readonly string[];
}

/** The iterations of a loop share their text, so checking a few from each end finds its errors. */
const SAMPLE = 8;

const sampleOf = (members: readonly ExpandedInstance[]): readonly ExpandedInstance[] =>
  members.length > 2 * SAMPLE ? [...members.slice(0, SAMPLE), ...members.slice(-SAMPLE)] : members;

/** The documents that enclose the current one. */
interface Nesting {
  readonly depth: number;
  readonly files: readonly string[];
}

class Inspector {
  private readonly allowance: Allowance;
  private readonly entered = new Set<ParsedText>();

  constructor(
    private readonly types: TypeIndex,
    private readonly includes: IncludeReader,
  ) {
    this.allowance = fullAllowance(includes.peek);
  }

  async unit(kind: Unit['kind'], origin: Origin, supplied: SuppliedParameters, nesting: Nesting): Promise<Unit> {
    const { document, diagnostics } = kind === 'legacy' ? readLegacyWinGet(origin) : readDocument(origin);
    const binding = await bindDocument(document, supplied);
    const plan = await buildInstanceGraph(document, binding.scope, {
      allowance: this.allowance,
      isGroup: this.isGroup,
    });
    const membersOf = new Map(document.instances.map((instance) => [instance, [] as ExpandedInstance[]]));
    for (const member of plan.members) membersOf.get(member.instance)?.push(member);

    const isTooLarge = plan.diagnostics.some(isPastLimit);
    const findings = new Findings();
    const subjects: Subject[] = [];
    for (const [instance, members] of membersOf) {
      const known = this.types.choose(instance);
      const adapted =
        !this.isGroup(instance) && isAdapter(instance, known) ? adaptedSubjects(instance, this.types) : [];
      const child = isTooLarge ? undefined : await findings.attempt(() => this.child(instance, members, nesting));
      subjects.push({ instance, members, known, adapted, child, ...(await conditionOf(instance, members)) });
    }
    return {
      kind,
      document,
      binding,
      plan,
      subjects,
      sites: kind === 'legacy' ? [] : sitesOf(document, subjects, binding.scope),
      diagnostics: [diagnostics, binding.diagnostics, plan.diagnostics, findings.diagnostics].flat(),
    };
  }

  private readonly isGroup = (instance: Instance): boolean =>
    holdsDocument(instance) || this.types.choose(instance)?.entry.kind === 'group';

  private async child(
    instance: Instance,
    [member]: readonly ExpandedInstance[],
    { depth, files }: Nesting,
  ): Promise<Unit | undefined> {
    if (this.allowance.instances === 0) return undefined;
    if (depth >= LIMITS.groupDepth && groupKindOf(instance.type)) {
      const message = `Groups and includes nest deeper than the limit of ${LIMITS.groupDepth} levels.`;
      throw new Failure('invalid', [errorAt(instance.origin, 'limit', message)]);
    }
    if (this.isGroup(instance)) {
      return this.unit('group', within(instance.origin, 'properties'), new Map(), { depth: depth + 1, files });
    }
    const inclusion = member && groupKindOf(instance.type) === 'include' && (await this.includes.read(member, files));
    if (!inclusion) return undefined;
    const { kind, parsed, supplied } = inclusion;
    // While files are missing, the size of repeated includes is unknown, so enter each file once. The caller retries
    // with the missing files.
    if (this.includes.wanted.size > 0 && this.entered.has(parsed)) return undefined;
    this.entered.add(parsed);
    return this.unit(kind, { parsed, path: [] }, supplied, { depth: depth + 1, files: [...files, parsed.source.file] });
  }
}

async function conditionOf(
  instance: Instance,
  members: readonly ExpandedInstance[],
): Promise<Pick<Subject, 'condition' | 'running'>> {
  const sample = sampleOf(members);
  if (instance.condition === undefined) return { running: sample };
  const verdicts = await Promise.all(sample.map((member) => ifKnown(isEnabled(member, member.scope))));
  const running = sample.filter((_, index) => verdicts[index]);
  const isOff = sample.length === members.length && !verdicts.includes(undefined);
  const condition: Condition = running.length > 0 ? 'on' : isOff ? 'off' : 'unknown';
  return { condition, running };
}

/** Accepts any text, even an invalid one. It reads nothing from the machine. */
export async function inspect({ source, types, parameters, includes, readYaml }: InspectionInput): Promise<Inspection> {
  const parsed = parseText(source, undefined, readYaml);
  const index = new TypeIndex(types);
  const reader = new IncludeReader(includes ?? new Map());
  const kind = isLegacyWinGet(parsed.value) ? 'legacy' : 'top';
  const supplied = suppliedFrom(parameters ?? EMPTY_MAP);
  const top = await new Inspector(index, reader).unit(kind, { parsed, path: [] }, supplied, { depth: 0, files: [] });
  return { parsed, types: index, top, wantedIncludes: [...reader.wanted] };
}
