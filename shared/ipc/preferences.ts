import { z } from 'zod';
import { DEFAULT_TIMEOUT_SECONDS } from '../limits';
import { ADAPTER_CHOICES } from '../manifest/powershell';
import { call } from './contract';

export const THEMES = ['system', 'light', 'dark'] as const;

const theme = z.enum(THEMES);
/** The saved layout of each split pane, by its id. */
const panes = z.record(z.string(), z.object({ size: z.number().optional(), collapsed: z.boolean().optional() }));
/** The time limit for each process of a resource. 0 is no limit. */
const timeoutSeconds = z.int().nonnegative();
const powerShellAdapter = z.enum(ADAPTER_CHOICES);

export const preferencesModel = z.object({
  /** The main process applies it, so the page need only follow `prefers-color-scheme`. */
  theme: theme.default('system'),
  panes: panes.default({}),
  window: z
    .object({ x: z.int(), y: z.int(), width: z.int().positive(), height: z.int().positive(), maximized: z.boolean() })
    .optional(),
  /** The latest comes first. */
  recents: z.array(z.object({ kind: z.enum(['document', 'folder']), path: z.string() })).default([]),
  /** Searched for manifests, besides the usual places. */
  searchFolders: z.array(z.string()).default([]),
  timeoutSeconds: timeoutSeconds.default(DEFAULT_TIMEOUT_SECONDS),
  /** Absent until the user has chosen. */
  powerShellAdapter: powerShellAdapter.optional(),
});
export type Preferences = z.output<typeof preferencesModel>;
export type Recent = Preferences['recents'][number];

// Recent files and search folders grant file access, so the page may remove entries but only the user can add them.
export const preferenceCalls = {
  /** The splits in `panes` are merged with those that are stored. */
  setPreferences: call({
    input: z.strictObject({ theme, panes, timeoutSeconds, powerShellAdapter }).partial(),
    output: z.void(),
  }),
  forgetRecent: call({ input: z.strictObject({ path: z.string() }), output: z.void() }),
  /** Shows the system's dialog, and tells whether a folder was added. */
  addSearchFolder: call({ input: z.void(), output: z.boolean() }),
  removeSearchFolder: call({ input: z.strictObject({ path: z.string() }), output: z.void() }),
};

export interface PreferenceEvents {
  readonly preferences: Preferences;
}
