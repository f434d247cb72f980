import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { isElevated } from '#platform/elevation';
import { newBudget, type InstanceBudget } from '#shared/document/expand';
import { errorAt, within, type Origin } from '#shared/document/origin';
import type { Machine } from '#shared/expression/scope';
import type { SecurityContext } from '#shared/manifest/command';
import { warningsTo } from '#shared/problem/diagnostic';
import { failure, Failure } from '#shared/problem/failure';
import { parseStrictly, type ParsedText } from '#shared/text/parse';
import type { Catalog } from '../catalog/catalog';
import { discoverOnDemand } from '../catalog/discover';
import type { Context } from '../context';
import { initCaches } from '../extensions/cache';
import { machineOf } from '../machine';
import { peekAtIncludes, TOP_LEVEL, type Child, type PinnedInputs } from './child';
import type { Configuration, RunRequest } from './request';
import { resolveDocument } from './resolvers';
import { Types } from './types';

/** The machine as one run sees it. Every document of the run shares this. */
export interface RunContext {
  /** Replaced when a resource asks for the environment to be read again. */
  context: Context;
  readonly types: Types;
  readonly machine: Machine;
  readonly isElevated: boolean;
  readonly mayElevate?: boolean;
  readonly systemRoot?: string;
  readonly budget: InstanceBudget;
}

/** The key of the resolved top document in `PinnedInputs.sources`. The other keys are absolute paths. */
const RESOLVED = '<resolved>';

function environmentFor({ configRoot, systemRoot }: Configuration, { env, cwd, log }: Context): Context['env'] {
  if (configRoot !== undefined && env.DSC_CONFIG_ROOT !== undefined) {
    log(
      'warn',
      `DSC_CONFIG_ROOT was '${env.DSC_CONFIG_ROOT}'. It is replaced by the document's folder, '${configRoot}'.`,
    );
  }
  return {
    ...env,
    DSC_CONFIG_ROOT: configRoot ?? env.DSC_CONFIG_ROOT ?? cwd,
    ...(systemRoot !== undefined && { DSC_SYSTEM_ROOT: resolve(cwd, systemRoot) }),
  };
}

/** Runs the resolvers once and pins the result, so that an apply runs exactly the document that was reviewed. */
async function resolvedOnce(
  written: ParsedText,
  pinned: PinnedInputs | undefined,
  catalog: Catalog,
  context: Context,
): Promise<ParsedText> {
  if (!catalog.extensions.some(({ manifest }) => manifest.resolve)) return written;
  const earlier = pinned?.sources.get(RESOLVED);
  const parsed = earlier ? parseStrictly(earlier) : await resolveDocument(written, catalog, context);
  pinned?.sources.set(RESOLVED, parsed.source);
  return parsed;
}

/** Looks at the machine that the top document is to run on, and lets the extensions prepare and resolve it. */
export async function createRunContext(
  configuration: Configuration & Pick<RunRequest, 'elevation' | 'givenSecret'>,
  outer: Context,
  pinned?: PinnedInputs,
): Promise<{ run: RunContext; top: Child }> {
  const { document, parameters = new Map(), systemRoot, elevation, givenSecret } = configuration;
  configuration.warnings?.forEach(warningsTo(outer.log));
  const written = configuration.parsed ?? parseStrictly(document);
  const context = { ...outer, env: environmentFor(configuration, outer) };
  const catalog = configuration.catalog ?? (await discoverOnDemand(context));
  // Resources start in other folders and need the absolute path, but `systemRoot()` gives it as it was written.
  const asGiven = { ...context, env: { ...context.env, DSC_SYSTEM_ROOT: systemRoot ?? context.env.DSC_SYSTEM_ROOT } };
  const machine = machineOf(asGiven, catalog);
  const run: RunContext = {
    context,
    types: new Types(catalog),
    machine: { ...machine, secret: async (...call) => givenSecret?.(...call) ?? machine.secret(...call) },
    isElevated: await isElevated(context),
    mayElevate: elevation !== undefined,
    systemRoot,
    budget: newBudget(peekAtIncludes(context)),
  };
  await initCaches(catalog.extensions, context);
  const parsed = await resolvedOnce(written, pinned, catalog, context);
  return { run, top: { origin: { parsed, path: [] }, parameters, nesting: { ...TOP_LEVEL, pinned } } };
}

export async function checkSystemRoot({
  systemRoot,
  context,
}: Pick<RunContext, 'systemRoot' | 'context'>): Promise<void> {
  if (systemRoot === undefined) return;
  const found = await stat(resolve(context.cwd, systemRoot)).catch(() => undefined);
  if (!found) throw failure('argument', `The system root '${systemRoot}' does not exist.`);
}

export function checkSecurityContext(wanted: SecurityContext | undefined, origin: Origin, run: RunContext): void {
  const { isElevated, mayElevate } = run;
  if (wanted !== (isElevated ? 'restricted' : 'elevated') || (mayElevate && !isElevated)) return;
  const [message, hint] = isElevated
    ? ['The securityContext is restricted, but this process is elevated.', 'Run it as an ordinary user.']
    : [
        'The securityContext is elevated, but this process is not.',
        'Run it as root or as an administrator, or with --elevate.',
      ];
  throw new Failure('invalid', [
    errorAt(within(origin, 'directives', 'securityContext'), 'security-context', message, hint),
  ]);
}
