// The names under which documents ask for PowerShell.
import type { ResourceEntry } from './entry';
import { sameType } from './type-name';

export interface PowerShellEdition {
  readonly name: string;
  readonly program: 'pwsh' | 'powershell';
  /** The adapter that a type is run through by default. */
  readonly adapter: string;
  /** The older adapter, which documents use as a type with `resources` in it. */
  readonly nestingAdapter: string;
  readonly scriptType: string;
}

export const POWERSHELL: PowerShellEdition = {
  name: 'PowerShell 7',
  program: 'pwsh',
  adapter: 'Microsoft.Adapter/PowerShell',
  nestingAdapter: 'Microsoft.DSC/PowerShell',
  scriptType: 'Microsoft.DSC.Transitional/PowerShellScript',
};

export const WINDOWS_POWERSHELL: PowerShellEdition = {
  name: 'Windows PowerShell',
  program: 'powershell',
  adapter: 'Microsoft.Adapter/WindowsPowerShell',
  nestingAdapter: 'Microsoft.Windows/WindowsPowerShell',
  scriptType: 'Microsoft.DSC.Transitional/WindowsPowerShellScript',
};

export const POWERSHELL_EDITIONS = [POWERSHELL, WINDOWS_POWERSHELL];

/** The edition that has an adapter or a script type of this name. */
export const editionOf = (type: string | undefined): PowerShellEdition | undefined =>
  POWERSHELL_EDITIONS.find(({ adapter, nestingAdapter, scriptType }) =>
    [adapter, nestingAdapter, scriptType].some((name) => sameType(name, type ?? '')),
  );

/** The edition that runs an entry, if that is one of our own adapters or script types. */
export const ownEditionOf = (entry: ResourceEntry | undefined): PowerShellEdition | undefined =>
  entry?.implementation === 'built-in' ? editionOf(entry.type) : undefined;

/** Whether a list of all types should ask this entry. Our nesting adapters would only repeat the other two. */
export const offersTypes = (entry: ResourceEntry): boolean =>
  entry.kind === 'adapter' && ownEditionOf(entry)?.nestingAdapter !== entry.type;

/** The variable that holds the `psmodulepath` of the adapter instance around a call. */
export const MODULE_PATH_OVERRIDE = 'DSC_CONSOLE_PSMODULEPATH';

/** Whose adapters and script types run PowerShell: ours, or Microsoft's where those are installed. */
export const ADAPTER_CHOICES = ['builtIn', 'microsoft'] as const;
export type AdapterChoice = (typeof ADAPTER_CHOICES)[number];
