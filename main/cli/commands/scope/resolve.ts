import { undeclared } from '#shared/document/bind';
import { isError, summarize } from '#shared/problem/diagnostic';
import { Failure } from '#shared/problem/failure';
import { unsuitableValues } from '#shared/scopes/check-layer';
import { effectiveValues } from '#shared/scopes/effective';
import { sourcesByPath } from '#shared/scopes/merge';
import { toMap } from '#shared/value/plain';
import { redactMarked } from '#shared/value/value';
import { resolveNode } from '../../../workspace/scopes/resolve-node';
import { ScopedFolder } from '../../../workspace/scopes/scoped-folder';
import { outputFormat, printValue } from '../../output/print';
import { defineCommand } from '../../parsing/command';
import { required } from '../../parsing/options';
import { parameterOptions } from '../config/options';
import { readOverrides } from '../config/read-configuration';
import { documentFile, readScopedDocument } from './scoped-document';

export const command = defineCommand({
  details:
    "A source is a layer, an option, or 'document' for a parameter's default. Each member of an object has its own. " +
    'Secure values are masked, and a default that reads the machine is not worked out.',
  examples: { 'See what one node gets': 'scope resolve -f web.dsc.yaml --node web01 -o json' },
  options: {
    file: documentFile,
    node: required(parameterOptions.node),
    parameters: parameterOptions.parameters,
    parametersFile: parameterOptions.parametersFile,
    format: outputFormat(),
  },
  async run(options, session) {
    const { document, folder, catalog } = await readScopedDocument(options.file, session);
    const choice = { node: options.node, overrides: await readOverrides(options, catalog, session) };
    const resolution = await resolveNode(await ScopedFolder.open(folder), document.parameters, choice);
    const unknown = undeclared(document, resolution.parameters);
    if (unknown.length > 0) throw new Failure('binding', unknown);
    for (const problem of unsuitableValues(resolution.parameters, document.parameters).filter(isError)) {
      session.context.log('warn', `${summarize(problem)} A run would refuse it.`);
    }
    const { values, sources } = await effectiveValues(document, resolution);
    await printValue(
      session.stdout,
      toMap({ parameters: redactMarked(values), sources: sourcesByPath(sources) }),
      options.format,
    );
  },
});
