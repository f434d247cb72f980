import { join } from 'node:path';
import { z } from 'zod';
import { digestOf, sha256Of } from '#platform/digest';
import { storageFolders } from '#platform/folders';
import { StoredFile } from '#platform/stored-file';
import { valuesOf, type SuppliedParameters } from '#shared/document/parameter-source';
import { asFailure, failure, Failure } from '#shared/problem/failure';
import { planData } from '#shared/render/plan-data';
import { fileEffectsOf, isWorldReadable } from '#shared/run/change';
import type { RunView } from '#shared/run/run-view';
import { anyObject, looseModel } from '#shared/value/model';
import { holdsRedacted } from '#shared/value/redacted';
import { EMPTY_MAP, holdsSecret, type ValueMap } from '#shared/value/value';
import type { Context } from '../engine/context';
import type { Plan, PlanEntry, ReviewedPlan } from '../engine/run/plan';
import type { Configuration } from '../engine/run/request';
import {
  compareFacts,
  FACT_KINDS,
  factsOf,
  hmacOf,
  newHashKey,
  outlineOf,
  serializeFact,
  type Fact,
} from './fingerprint';
import { MENTIONS_SECRETS, redactInputs } from './history/redact-inputs';

const PLAN_VERSION = 1;

const fingerprintModel = looseModel({
  kind: z.enum(FACT_KINDS),
  name: z.string(),
  sha256: z.string().describe('Of the fact. Beside an `hmac`, only of the part of it that cannot be secret.'),
  hmac: z.string().optional().describe("Of the whole fact, with a key that stays in the user's state folder."),
});
type Fingerprint = z.output<typeof fingerprintModel>;

/** Where the apply finds the document and its inputs again. Paths are absolute. */
const inputsModel = looseModel({
  path: z.string().optional(),
  text: z.string().optional().describe('A document that came from no file, unless it may hold a secret.'),
  configRoot: z.string(),
  systemRoot: z.string().optional(),
  node: z.string().optional(),
  parametersFile: z.string().optional(),
  fileParameters: anyObject.describe('The values of the parameters file, for when it was stdin or has gone.'),
  inlineParameters: anyObject,
  secureParameters: z.array(z.string()).describe('Their values are left out, and must be given again.'),
  only: z.array(z.string()).optional(),
  readsElevated: z.boolean(),
});
export type PlanInputs = z.output<typeof inputsModel>;

const planFileModel = looseModel({
  createdAt: z.iso.datetime(),
  plan: anyObject.describe('What the plan showed, for readers. The apply goes by the fingerprints.'),
  inputs: inputsModel,
  keyId: z.string().optional(),
  fingerprints: z.array(fingerprintModel),
});
export type PlanFile = z.output<typeof planFileModel>;

const planFileAt = (path: string): StoredFile<PlanFile> =>
  new StoredFile(path, { version: PLAN_VERSION, model: planFileModel });

const keyFile = ({ env }: Context): StoredFile<{ key: string }> =>
  new StoredFile(join(storageFolders(env).state, 'plan-key.json'), {
    version: 1,
    model: looseModel({ key: z.string() }),
  });

/** Falls back to a throwaway key, so a plan can still be saved. Its apply then warns that secrets go unchecked. */
async function readOrCreateKey(context: Context): Promise<string> {
  const file = keyFile(context);
  try {
    if (!(await file.readOrSetAside()).data) await file.write({ key: newHashKey() });
    return (await file.read())?.key ?? newHashKey();
  } catch {
    return newHashKey();
  }
}

/** Decides which facts of a plan are private, as their plain hash could confirm a guessed secret, and redacts them. */
class PlanRedactor {
  readonly parameters: ValueMap;
  /** The run uses a secret. Any source text may then contain it, escaped so that a search would miss it. */
  readonly hasSecrets: boolean;

  constructor(
    configuration: Configuration,
    private readonly plan: Plan | undefined,
    private readonly secrets: Context['secrets'],
  ) {
    this.parameters = redactInputs(configuration, secrets, false).parameters;
    const texts = [configuration.document, ...(plan?.pinned.sources.values() ?? [])];
    this.hasSecrets =
      secrets.size > 0 ||
      texts.some(({ text }) => MENTIONS_SECRETS.test(text)) ||
      [...(plan?.entries.values() ?? [])].some(({ input = EMPTY_MAP }) => holdsSecret(input));
  }

  /** Whether an instance's states hold a secret, or come from a file that is secret or not world-readable. */
  hasPrivateState({ input = EMPTY_MAP, change }: PlanEntry): boolean {
    if (holdsSecret(this.secrets.markSecrets([input, change?.before ?? null, change?.after ?? null]))) return true;
    if (!change) return false;
    const touched = fileEffectsOf(change).flatMap(({ path, before, after }) =>
      [before, after].flatMap((node) => (node?.kind === 'file' ? { path, mode: node.mode } : [])),
    );
    return [...touched, ...(change.filesRead ?? [])].some(
      (file) => !isWorldReadable(file) || this.plan?.secretPaths.has(file.path) === true,
    );
  }

  isPrivate({ kind, name }: Fact): boolean {
    const entry = this.plan?.entries.get(name);
    if (kind === 'parameter') return holdsRedacted(this.parameters.get(name) ?? null);
    if (kind === 'document' || kind === 'file') return this.hasSecrets;
    if (kind === 'input') return holdsSecret(this.secrets.markSecrets(entry?.input ?? null));
    if (kind !== 'state' || !entry) return false;
    // The rest of an edited file may hold a password that the run knows nothing of.
    return (
      this.hasPrivateState(entry) ||
      fileEffectsOf(entry.change ?? { effects: [] }).some(({ writeKind }) => writeKind === 'edit')
    );
  }

  /** The fact without its private data. A file's modification time is used in place of its content. */
  publicPartOf({ kind, name }: Fact): unknown {
    const entry = this.plan?.entries.get(name);
    if (kind === 'parameter') return this.parameters.get(name);
    if (kind === 'input') return this.secrets.redact(entry?.input ?? null);
    if (kind !== 'state' || !entry?.change) return null;
    const files = fileEffectsOf(entry.change).map(({ path, before }) => [
      this.secrets.redact(path),
      before?.onDisk && [before.mode, before.onDisk.modifiedAt],
    ]);
    return [outlineOf(entry), entry.change.differing, files];
  }
}

/** How the command line supplied the document's values. */
export interface PlanSources extends Pick<PlanInputs, 'node' | 'parametersFile' | 'readsElevated'> {
  readonly fromFile?: SuppliedParameters;
  readonly inline?: SuppliedParameters;
}

/** Saves a plan, readable only by its owner. The file holds no secret, nor a hash that could confirm a guessed one. */
export async function writePlanFile(
  path: string,
  {
    configuration,
    sources,
    plan,
    view,
  }: { configuration: Configuration & { configRoot: string }; sources: PlanSources; plan: Plan; view: RunView },
  context: Context,
): Promise<void> {
  const redactor = new PlanRedactor(configuration, plan, context.secrets);
  const facts = factsOf(configuration, plan);
  const key = facts.some((fact) => redactor.isPrivate(fact)) ? await readOrCreateKey(context) : undefined;
  const fingerprints = facts.map((fact): Fingerprint => {
    const [kind, name, text] = [fact.kind, fact.name, serializeFact(fact.data)];
    if (key === undefined || !redactor.isPrivate(fact)) return { kind, name, sha256: sha256Of(text) };
    return { kind, name, sha256: sha256Of(serializeFact(redactor.publicPartOf(fact))), hmac: hmacOf(key, text) };
  });

  const { fromFile = new Map(), inline = new Map(), ...where } = sources;
  const isSecure = (name: string): boolean => holdsRedacted(redactor.parameters.get(name) ?? null);
  const openValues = (supplied: SuppliedParameters): ValueMap =>
    new Map([...valuesOf(supplied)].filter(([name]) => !isSecure(name)));
  const { document, configRoot, systemRoot } = configuration;
  const inputs: PlanInputs = {
    ...where,
    path: configuration.path,
    text: configuration.path === undefined && !redactor.hasSecrets ? document.text : undefined,
    configRoot,
    systemRoot,
    fileParameters: openValues(fromFile),
    inlineParameters: openValues(inline),
    secureParameters: [...new Set<string>([...fromFile.keys(), ...inline.keys()])].filter(isSecure),
    only: plan.only && [...plan.only],
  };
  const showsStates = (instance: string): boolean =>
    !redactor.hasPrivateState(plan.entries.get(instance) ?? { isListed: false });
  await planFileAt(path).write({
    createdAt: plan.pinned.time.toISOString(),
    plan: context.secrets.redact(planData(view, showsStates)),
    inputs,
    keyId: key && digestOf(key),
    fingerprints,
  });
}

export async function readPlanFile(path: string): Promise<PlanFile> {
  const hint = "Save a plan with 'config plan --out FILE'. To apply a document, give it with '--file'.";
  const file = await planFileAt(path)
    .read()
    .catch((error: unknown) => {
      const { kind, diagnostics } = asFailure(error);
      throw new Failure(
        kind,
        diagnostics.map((cause) => ({ hint, ...cause })),
      );
    });
  if (!file) throw failure('input', `The plan ${path} does not exist.`, { hint });
  return file;
}

/** For a plan that was saved, perhaps by another user. */
export async function reviewedInFile(
  file: PlanFile,
  configuration: Configuration,
  context: Context,
): Promise<ReviewedPlan> {
  const { createdAt, inputs, keyId, fingerprints } = file;
  const own =
    keyId === undefined
      ? undefined
      : (
          await keyFile(context)
            .read()
            .catch(() => undefined)
        )?.key;
  const key = own !== undefined && digestOf(own) === keyId ? own : undefined;
  return {
    time: new Date(createdAt),
    only: inputs.only,
    readsElevated: inputs.readsElevated,
    differences(plan) {
      const redactor = new PlanRedactor(configuration, plan, context.secrets);
      if (keyId !== undefined && key === undefined && redactor.hasSecrets) {
        context.log('warn', 'The plan was made by another user, so a secret that has changed since cannot be noticed.');
      }
      return compareFacts(fingerprints, configuration, plan, ({ sha256, hmac }, fact) => {
        if (hmac !== undefined && key !== undefined) return hmac === hmacOf(key, serializeFact(fact.data));
        return sha256 === sha256Of(serializeFact(hmac === undefined ? fact.data : redactor.publicPartOf(fact)));
      });
    },
  };
}
