import type { Folder } from '#testing/folder';

const RESOURCE = 'https://aka.ms/dsc/schemas/v3/bundled/resource/manifest.json';
const EXTENSION = 'https://aka.ms/dsc/schemas/v3/bundled/extension/manifest.json';

export const shell = (script: string) => ({ executable: 'sh', args: ['-c', script], input: 'stdin' });
const printing = (...lines: object[]) =>
  shell(`printf '%s\\n' ${lines.map((line) => `'${JSON.stringify(line)}'`).join(' ')}`);

export const writeManifest = (home: Folder, name: string, manifest: object) =>
  home.write(
    `resources/${name}.dsc.resource.json`,
    JSON.stringify({ $schema: RESOURCE, version: '1.0.0', ...manifest }),
  );

const SITE_SCHEMA = {
  type: 'object',
  required: ['name'],
  additionalProperties: false,
  properties: {
    name: { type: 'string', description: 'The host name that the site answers to.', 'x-keyProperty': true },
    state: { enum: ['started', 'stopped'], default: 'started', description: 'Whether the site takes requests.' },
    quota: { type: 'integer', minimum: 0, description: 'The most bytes that the site may store.' },
    compress: { type: 'boolean', default: false, description: 'Whether responses are compressed.' },
    password: { type: 'string', 'x-sensitive': true, description: 'The password of the deployment account.' },
    bindings: { type: 'array', items: { $ref: '#/$defs/binding' }, description: 'Where the site listens.' },
    source: {
      description: 'Where the content comes from.',
      oneOf: [
        { type: 'object', properties: { kind: { const: 'folder' }, path: { type: 'string' } } },
        { type: 'object', properties: { kind: { const: 'git' }, branch: { type: 'string', default: 'main' } } },
      ],
    },
    headers: { type: 'object', additionalProperties: { type: 'string' }, description: 'Sent with every response.' },
    id: { type: 'integer', readOnly: true, description: 'The number that the server gave the site.' },
  },
  $defs: {
    binding: {
      type: 'object',
      required: ['port'],
      properties: { port: { type: 'integer' }, tls: { type: 'boolean' } },
    },
  },
};

/**
 * Fills `resources` in the app's home with one of each thing that the Resources screen shows. The site's get and
 * schema commands leave `site-input.json` and `schema-was-run` in the home folder.
 */
export async function writeSampleResources(home: Folder) {
  const intranet = { name: 'intranet', state: 'stopped', id: 1, password: 'stored-password' };
  const site = {
    type: 'Example.Web/Site',
    description: 'Keeps a web site and its bindings.',
    tags: ['http', 'hosting'],
    exitCodes: { 0: 'Success', 3: 'The server is not running' },
    get: shell(`cat > "$HOME/site-input.json"; echo '${JSON.stringify(intranet)}'`),
    export: printing(intranet, { name: 'shop', state: 'started', id: 2, password: 'stored-password' }),
    schema: { command: shell(`touch "$HOME/schema-was-run"; cat site.schema.json`) },
  };
  await home.write('resources/site.schema.json', JSON.stringify(SITE_SCHEMA));
  await writeManifest(home, 'site', { ...site, version: '2.1.0' });
  await writeManifest(home, 'old-site', { ...site, deprecationMessage: 'Use version 2.' });
  await writeManifest(home, 'crash', {
    type: 'Example.Faulty/Crash',
    description: 'Fails whenever it is asked.',
    exitCodes: { 3: 'The database is locked' },
    get: shell(`echo '{"warn":"Waiting for the lock"}' >&2; exit 3`),
    schema: { embedded: { type: 'object' } },
  });
  await writeManifest(home, 'adapter', {
    type: 'Example/Scripts',
    kind: 'adapter',
    description: 'Runs resources that are written as scripts.',
    get: printing({}),
    adapter: {
      inputKind: 'single',
      list: printing({
        type: 'Scripts/Printer',
        kind: 'resource',
        version: '0.3',
        capabilities: ['get'],
        description: 'Keeps a print queue.',
        path: home.path('resources'),
        directory: home.path('resources'),
        implementedAs: 'script',
        properties: ['queue'],
        requireAdapter: 'Example/Scripts',
      }),
    },
  });
  await home.write('resources/typo.dsc.resource.yaml', `$schema: ${RESOURCE}\ntype: Example/Typo\nversoin: 1.0.0\n`);
  await home.write(
    'resources/vault.dsc.extension.json',
    JSON.stringify({
      $schema: EXTENSION,
      type: 'Example/Vault',
      version: '1.0.0',
      description: 'Fetches secrets from a file.',
      secret: { executable: 'cat', args: [{ nameArg: '--' }] },
    }),
  );
}
