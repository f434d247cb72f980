import { z } from 'zod';
import type { CommandId } from '../commands';
import type { Diagnostic } from '../problem/diagnostic';
import { call } from './contract';
import type { OpenResult } from './documents';
import type { Preferences } from './preferences';
import type { RecoveredDraft } from './workspace';

export interface MachineInfo {
  readonly host: string;
  readonly user: string;
  readonly home: string;
  readonly elevated: boolean;
  readonly platform: 'linux' | 'macos' | 'windows';
}

export interface StartupInfo {
  readonly version: string;
  readonly machine: MachineInfo;
  readonly preferences: Preferences;
  /** The files and folders that were given on the command line. */
  readonly opened: readonly OpenResult[];
  readonly recovered: readonly RecoveredDraft[];
  /** Problems from before the page loaded, such as damaged preferences. */
  readonly notices: readonly Diagnostic[];
}

export const windowCalls = {
  /** The page's first call. Subscribe to events before it, because it starts their delivery. */
  start: call({ input: z.void(), output: z.custom<StartupInfo>() }),
  /** While any document is named here, closing the window asks first. */
  setUnsaved: call({ input: z.strictObject({ names: z.array(z.string()) }), output: z.void() }),
  closeWindow: call({ input: z.void(), output: z.void() }),
  copyText: call({ input: z.strictObject({ text: z.string() }), output: z.void() }),
};

export interface WindowEvents {
  /** From the native menu, or from a shortcut whose key event the page did not handle. */
  readonly command: CommandId;
  /** The user chose to save on closing. The page saves, reports with `setUnsaved`, and calls `closeWindow`. */
  readonly saveAndClose: undefined;
  readonly notice: Diagnostic;
}
