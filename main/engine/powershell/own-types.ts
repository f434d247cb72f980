// The types that stand in for Microsoft's PowerShell adapters and script resources.
import type { Environment } from '#platform/environment';
import { MANIFEST_SCHEMA_URI } from '#shared/document/schema-uri';
import { POWERSHELL_EDITIONS } from '#shared/manifest/powershell';
import type { ResourceManifest } from '#shared/manifest/resource-manifest';
import { LENIENT } from '#shared/schema/conform';
import { toMap } from '#shared/value/plain';

/** With the value `microsoft`, Microsoft's own adapters and script resources are used where they are installed. */
export const ADAPTER_CHOICE = 'DSC_CONSOLE_POWERSHELL_ADAPTER';

export const prefersMicrosoft = (env: Environment): boolean => env[ADAPTER_CHOICE]?.toLowerCase() === 'microsoft';

const script = (description: string): object => ({
  type: 'string',
  minLength: 1,
  writeOnly: true,
  contentMediaType: 'text/vnd.microsoft.powershell',
  description,
});

const scriptSchema = (title: string) =>
  toMap({
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    title,
    type: 'object',
    // Microsoft's resource runs a `SetScript` too, so that spelling must not be passed over.
    [LENIENT]: true,
    properties: {
      getScript: script('Writes the current state to its output.'),
      testScript: script('Writes $true if nothing needs to be done, and otherwise $false.'),
      setScript: script('Makes the change.'),
      input: { writeOnly: true, description: 'A value for the one parameter that each script must then declare.' },
      output: { readOnly: true, description: 'What the script wrote: one value, or an array of several.' },
      _inDesiredState: { type: 'boolean', readOnly: true, description: 'The answer of the test script.' },
    },
  });

/** The engine runs these itself. Their operations are listed so that they have the capabilities that callers expect. */
function manifestOf(type: string, names: readonly string[], keys: Partial<ResourceManifest>): ResourceManifest {
  const operations = names.map(
    (name) =>
      [name, { executable: 'dsc-console', args: ['resource', name, '-r', type, '-f', '-'], input: 'stdin' }] as const,
  );
  return {
    $schema: MANIFEST_SCHEMA_URI,
    type,
    version: '0.1.0',
    tags: ['PowerShell'],
    ...Object.fromEntries(operations),
    ...keys,
  };
}

export const powerShellManifests: readonly ResourceManifest[] = POWERSHELL_EDITIONS.flatMap(
  ({ name, adapter, nestingAdapter, scriptType }) => [
    manifestOf(adapter, ['get', 'set', 'test', 'export'], {
      adapter: { inputKind: 'single' },
      description: `Runs the class and script resources of ${name} modules.`,
    }),
    manifestOf(nestingAdapter, ['get', 'set', 'test', 'export'], {
      adapter: { inputKind: 'full' },
      description: `Runs a list of resources of ${name} modules, as one instance.`,
    }),
    manifestOf(scriptType, ['get', 'set', 'test'], {
      version: '0.2.0',
      description: `Runs scripts that stand in the document, in ${name}.`,
      schema: { embedded: scriptSchema(scriptType) },
    }),
  ],
);
