import type { Command } from './command';
import type { ExtensionManifest } from './extension-manifest';
import type { ResourceManifest } from './resource-manifest';

/** Each capability with its letter in the table of `resource list`, in column order. */
export const RESOURCE_CAPABILITIES = {
  get: 'g',
  set: 's',
  setWhatIf: 'w',
  setHandlesExist: 'x',
  test: 't',
  delete: 'd',
  deleteWhatIf: 'W',
  export: 'e',
  resolve: 'r',
} as const;
export type Capability = keyof typeof RESOURCE_CAPABILITIES;

export const EXTENSION_CAPABILITIES = {
  discover: 'd',
  secret: 's',
  import: 'i',
  resolve: 'r',
  cache: 'c',
  customCommand: 'm',
} as const;
export type ExtensionCapability = keyof typeof EXTENSION_CAPABILITIES;

export const hasWhatIfArg = (command: Command | undefined): boolean =>
  command?.args?.some((item) => typeof item !== 'string' && 'whatIfArg' in item) ?? false;

const namesHeld = <Name extends string>(held: Record<Name, unknown>): Name[] =>
  (Object.keys(held) as Name[]).filter((name) => held[name]);

/** What the resource implements itself. The engine's fallbacks, such as a synthetic test, do not count. */
export const capabilitiesOf = (manifest: ResourceManifest): Capability[] =>
  namesHeld<Capability>({
    get: manifest.get,
    set: manifest.set,
    setHandlesExist: manifest.set?.handlesExist,
    setWhatIf: hasWhatIfArg(manifest.set) || manifest.whatIf,
    test: manifest.test,
    delete: manifest.delete,
    deleteWhatIf: hasWhatIfArg(manifest.delete),
    export: manifest.export,
    resolve: manifest.resolve,
  });

export const extensionCapabilitiesOf = (manifest: ExtensionManifest): ExtensionCapability[] =>
  (Object.keys(EXTENSION_CAPABILITIES) as ExtensionCapability[]).filter((name) => manifest[name]);

/** Such as `gs--t----`: a letter for each capability that is held, and a dash for each that is not. */
export const capabilityLetters = (held: readonly string[], letters: Readonly<Record<string, string>>): string =>
  Object.entries(letters)
    .map(([name, letter]) => (held.includes(name) ? letter : '-'))
    .join('');
