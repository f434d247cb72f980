import type { Folder } from './folder';

/** How every secret of the site starts. */
export const MARK = 'marker-';
const DOCUMENT = 'https://aka.ms/dsc/schemas/v3/bundled/config/document.json';
const MANIFEST = 'https://aka.ms/dsc/schemas/v3/bundled/resource/manifest.json';

/** Each way to pass a secret, and the expression that reads it. */
export const WAYS = {
  inline: "parameters('inline')",
  file: "parameters('file')",
  layer: "parameters('layer')",
  default: "parameters('default')",
  object: "parameters('object').key",
  vault: "secret('vault', 'env')",
  extension: "secret('extension', '', 'Test/Vault')",
  variable: "envvar('DSC_SECRET_variable')",
  token: "envvar('DSC_CONSOLE_TOKEN')",
};

/** As careless as a resource can be: it repeats its input in its state, its messages and its failure. */
const CHATTY = `#!/bin/sh
input=$(cat)
env > "$HOME/machine/environment"
printf '%s\\n' "given $input" >&2
case "$input" in *'"fail":true'*) exit 3 ;; esac
printf '%s\\n' "$input"
`;

const INCLUDED = {
  $schema: DOCUMENT,
  parameters: { key: { type: 'secureString' } },
  resources: [
    {
      name: 'key',
      type: 'DscConsole/File',
      properties: { path: '~/machine/included', content: "[parameters('key')]" },
    },
  ],
};

const documentFor = (round: string, fail: boolean) => ({
  $schema: DOCUMENT,
  parameters: {
    inline: { type: 'secureString' },
    file: { type: 'secureString' },
    layer: { type: 'secureString' },
    default: { type: 'secureString', defaultValue: `${MARK}default-${round}` },
    object: { type: 'secureObject' },
  },
  resources: [
    ...Object.entries(WAYS).map(([name, read]) => ({
      name,
      type: 'DscConsole/File',
      properties: { path: `~/machine/${name}`, content: `[concat('password=', ${read})]` },
    })),
    {
      name: 'included',
      type: 'Microsoft.DSC/Include',
      properties: { configurationFile: 'parts/more.json', parametersFile: 'parts/values.json' },
    },
    {
      name: 'chatty',
      type: 'Test/Chatty',
      properties: { password: `${MARK}sensitive-${round}`, note: `[concat(${Object.values(WAYS).join(', ')})]`, fail },
    },
  ],
  outputs: { all: { type: 'string', value: `[toUpper(${WAYS.inline})]` } },
});

/**
 * A workspace in `site` that passes a secret in every way, and writes each to a file in `~/machine`. Every secret is
 * new in each round, so that a second one rotates what the first has set.
 */
export async function writeSecretSite(folder: Folder, round: string, fail = false) {
  const secret = (way: string): string => `${MARK}${way}-${round}`;
  const operation = { executable: await folder.write('chatty', CHATTY), input: 'stdin' };
  const properties = {
    password: { type: 'string', 'x-sensitive': true },
    note: { type: 'string' },
    fail: { type: 'boolean' },
  };
  const files = {
    'chatty.dsc.resource.json': {
      $schema: MANIFEST,
      type: 'Test/Chatty',
      version: '1.0.0',
      get: operation,
      set: operation,
      schema: { embedded: { properties } },
    },
    'vault.dsc.extension.json': {
      $schema: MANIFEST,
      type: 'Test/Vault',
      version: '1.0.0',
      secret: {
        executable: await folder.write(
          'vault',
          `#!/bin/sh\ncase "$2" in extension) echo ${secret('extension')} ;; esac`,
        ),
        args: [{ nameArg: '-n' }],
      },
    },
    'site/web.dsc.json': documentFor(round, fail),
    'site/parts/more.json': INCLUDED,
    'site/parts/values.json': { parameters: { key: secret('included') } },
    'site/dsc-console.yaml': { formatVersion: 1, nodes: { web01: {} }, configurations: { web01: 'web.dsc.json' } },
    'site/Node/web01/parameters.json': { layer: secret('layer') },
  };
  for (const [name, data] of Object.entries(files)) await folder.write(name, JSON.stringify(data, null, 2));
  await folder.write('machine/environment', '');

  const env = {
    DSC_CONSOLE_HOME: folder.path('stored'),
    DSC_SECRET_vault: secret('vault'),
    DSC_SECRET_variable: secret('variable'),
    DSC_CONSOLE_TOKEN: secret('token'),
  };
  /** The parameters that have no default. */
  const values = {
    inline: secret('inline'),
    file: secret('file'),
    layer: secret('layer'),
    object: { key: secret('object') },
  };
  return { env, secret, values };
}
