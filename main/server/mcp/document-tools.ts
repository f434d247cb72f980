import { z } from 'zod';
import { readParameters } from '#shared/document/parameter-source';
import { lint } from '#shared/language/analysis/checks/lint';
import { lintReport } from '#shared/language/analysis/lint-report';
import { run } from '../../apply/apply';
import { inspectConfiguration } from '../../engine/analysis/inspect-configuration';
import type { Configuration } from '../../engine/run/request';
import { defineTool, optional, whatIfArgument } from './tool';

const documentArguments = {
  configuration: z.string().describe('A configuration document, as YAML or JSON text.'),
  parameters: optional(z.string(), 'Values for its parameters by name, as YAML or JSON text.'),
};

const configurationOf = ({
  configuration,
  parameters,
}: {
  configuration: string;
  parameters?: string;
}): Configuration => ({
  document: { file: 'configuration', text: configuration },
  parameters: parameters?.trim() ? readParameters({ file: 'parameters', text: parameters }) : undefined,
});

export const documentTools = {
  invoke_dsc_config: defineTool({
    description: 'Runs an operation over a configuration document on this machine.',
    input: { operation: z.enum(['get', 'set', 'test', 'export']), ...documentArguments, what_if: whatIfArgument },
    wouldChange: ({ operation, what_if }) => operation === 'set' && !what_if,
    async run({ operation, what_if: whatIf, ...texts }, context) {
      const request = {
        ...configurationOf(texts),
        operation: operation === 'set' && whatIf ? 'preview' : operation,
        dscCompatible: true,
        startedBy: operation === 'set' && !whatIf ? 'mcp' : undefined,
      } as const;
      const { printed, failure } = await run(request, context);
      if (failure) throw failure;
      return { result: operation === 'export' ? { result: printed, messages: [], hadErrors: false } : printed };
    },
  }),

  lint_dsc_config: defineTool({
    description: 'Finds the problems of a configuration document, with their lines, without running it.',
    input: {
      ...documentArguments,
      portable: optional(z.boolean(), "Also report what Microsoft's engine would refuse."),
    },
    run: async ({ portable, ...texts }, context) =>
      lintReport(await lint(await inspectConfiguration(configurationOf(texts), context), { portable })),
  }),
};
