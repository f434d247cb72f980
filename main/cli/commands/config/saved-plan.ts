import { resolve } from 'node:path';
import { suppliedFrom, type SuppliedParameters } from '#shared/document/parameter-source';
import { failure } from '#shared/problem/failure';
import { PLAN_CHANGED } from '#shared/run/events';
import type { Layer } from '#shared/scopes/merge';
import { plural, quotedList } from '#shared/text/words';
import { readPlanFile, reviewedInFile, type PlanInputs } from '../../../apply/plan-file';
import type { Catalog } from '../../../engine/catalog/catalog';
import { discoverOnDemand } from '../../../engine/catalog/discover';
import type { RunRequest } from '../../../engine/run/request';
import { exists } from '../../../workspace/files/exists';
import { usageFailure } from '../../parsing/options';
import type { Session } from '../../session';
import type { DocumentOptions } from './options';
import { mergeParameters, readNamedDocument, readOverrides, withConfigRoot } from './read-configuration';

/** The document as it is now: the one that is given again, or else the one that the plan names or holds. */
async function readDocument({ path, text, configRoot }: PlanInputs, options: DocumentOptions, session: Session) {
  if ((options.file ?? options.input) !== undefined)
    return readNamedDocument(options, withConfigRoot(session, configRoot));
  if (path !== undefined) {
    if (await exists(path)) return readNamedDocument({ file: path, input: undefined }, session);
    throw failure('failed', `The document ${path} no longer exists, so nothing was applied.`, { code: PLAN_CHANGED });
  }
  if (text === undefined) {
    throw usageFailure(
      'The plan does not hold its document, which came from no file and may hold a secret.',
      "Give it again with '--file' or '--input'.",
    );
  }
  const reader = withConfigRoot(session, configRoot);
  return {
    document: { file: '<input>', text },
    path,
    configRoot,
    catalog: await discoverOnDemand(reader.context),
    reader,
  };
}

/** The values that the plan was given, read again from their file if there is one, and those that are given now. */
async function readLayers(
  inputs: PlanInputs,
  options: DocumentOptions,
  catalog: Catalog,
  session: Session,
): Promise<Layer[]> {
  const { parametersFile, secureParameters } = inputs;
  const given = await readOverrides(options, catalog, session);
  const missing = secureParameters.filter((name) => !given.some(({ parameters }) => parameters.has(name)));
  if (missing.length > 0) {
    throw failure(
      'input',
      `The plan needs the secure ${plural(missing.length, 'parameter')} ${quotedList(missing)} again.`,
      {
        hint: "A plan holds no secret. Give each with '--parameters-file' or '--parameters'.",
      },
    );
  }

  const isReadAgain = parametersFile !== undefined && (await exists(parametersFile));
  const [current] = isReadAgain ? await readOverrides({ parametersFile, parameters: undefined }, catalog, session) : [];
  const layerOf = (id: string, saved: SuppliedParameters): Layer => ({
    id,
    parameters: new Map([...saved, ...(given.find((layer) => layer.id === id)?.parameters ?? [])]),
  });
  return [
    layerOf('--parameters-file', current?.parameters ?? suppliedFrom(inputs.fileParameters)),
    layerOf('--parameters', suppliedFrom(inputs.inlineParameters)),
  ];
}

/** What to apply for a plan file, and the plan that it must still come to. */
export async function readSavedPlan(
  path: string,
  options: DocumentOptions,
  session: Session,
): Promise<Omit<RunRequest, 'operation'>> {
  const { context } = session;
  const file = await readPlanFile(resolve(context.cwd, path));
  const { inputs } = file;
  const { document, catalog, reader, ...place } = await readDocument(inputs, options, session);
  const layers = await readLayers(inputs, options, catalog, reader);
  const configuration = {
    document,
    path: place.path,
    configRoot: place.configRoot ?? inputs.configRoot,
    systemRoot: options.systemRoot === undefined ? inputs.systemRoot : resolve(context.cwd, options.systemRoot),
    parameters: await mergeParameters(document, options.node ?? inputs.node, layers, reader),
    catalog,
  };
  return { ...configuration, only: inputs.only, reviewed: await reviewedInFile(file, configuration, context) };
}
