import { summarize, type Diagnostic } from '../problem/diagnostic';
import { unwrapSecret, valueAt, type Value, type ValueMap } from '../value/value';

/** `run`: a command runs, and no state shows what it does. */
export type Action = 'none' | 'create' | 'update' | 'delete' | 'run';

/**
 * What applying one instance will do. The plan shows it, the apply carries it out, and the journal keeps what it
 * replaces. It can hold secrets and the content of private files, so only a description of it leaves the engine.
 */
export interface Change {
  readonly action: Action;
  /** The key properties: which file, which setting, which package. */
  readonly target: ValueMap;
  readonly before: Value;
  readonly after: Value;
  readonly differing: readonly string[];
  readonly effects: readonly Effect[];
  /** The files whose content it was worked out from. Their text can be in its states. */
  readonly filesRead?: readonly FileRead[];
  /** It may touch more than `effects` lists, as any change that another program makes can. */
  readonly hasUnlistedEffects: boolean;
  readonly needsElevation: boolean;
  /** Why the change cannot be made on the machine as it is now. Its effects are then unknown. */
  readonly obstacle?: readonly Diagnostic[];
}

export interface FileRead {
  /** Absolute, with no link in it. */
  readonly path: string;
  readonly mode: number;
}

export type Effect = FileEffect | ItemEffect | MessageEffect;

/** Something that the document does not name, and that a change creates, alters or removes too. */
export interface ItemEffect {
  readonly kind: 'item';
  readonly action: 'create' | 'update' | 'delete';
  /** What it is, such as `package` or `value`. */
  readonly noun: string;
  /** Which one, such as `libfoo` or `of Environment`. It is always shown, so it holds no value from a file. */
  readonly name: string;
  /** Its value or version. These are withheld with the text of a private file. */
  readonly before?: string;
  readonly after?: string;
}

/** A message from an external resource's what-if, describing what it would do. */
export interface MessageEffect {
  readonly kind: 'message';
  readonly text: string;
}

export const NODE_KINDS = ['file', 'directory', 'link', 'special file'] as const;
export type NodeKind = (typeof NODE_KINDS)[number];

/** A permission that is left out stays as it is, or gets the system's default. */
export interface Permissions {
  readonly mode?: number;
  readonly uid?: number;
  readonly gid?: number;
}

/** By name, in base64. On Linux they include the access list, the capabilities and the SELinux label. */
export type ExtendedAttributes = Readonly<Record<string, string>>;

/** Why a file is overwritten where it is, and not replaced by a rename. */
export const IN_PLACE_REASONS = ['hardLinks', 'mountPoint', 'closedFolder', 'owner', 'attributes'] as const;
export type InPlaceReason = (typeof IN_PLACE_REASONS)[number];

/** Bytes in memory, or those of a file on the disk, which may be too large to load. */
export type Content = { readonly bytes: Uint8Array } | { readonly path: string };

/** What is at a path, on the disk or once the pending changes of a plan are made. */
export interface FileNode extends Required<Permissions> {
  readonly kind: NodeKind;
  readonly size: number;
  /** Empty for anything but a file. */
  readonly content: Content;
  /** Where a link points. */
  readonly target?: string;
  /** Known for a file whose content an effect writes, replaces or removes. */
  readonly sha256?: string;
  /** Absent when an earlier effect of the plan has made or changed the node. */
  readonly onDisk?: { readonly modifiedAt: number; readonly hardLinks: number };
  /** An earlier effect creates it, so nothing that the disk has below its path will be there. */
  readonly isNew?: boolean;
  /** An effect makes it a copy of a file that an earlier run gave a secret. */
  readonly copiesSecret?: boolean;
}

/** Something inside a directory that is removed. A path that ends in `*` stands for entries that are not listed. */
export interface RemovedEntry {
  readonly path: string;
  readonly node?: FileNode;
  readonly unlisted?: 'size' | 'unreadable';
}

/** The creation, change or removal of one path. Without `before` it is created, and without `after` it is removed. */
export interface FileEffect {
  readonly kind: 'file';
  /** Absolute, with no link among the folders above it. */
  readonly path: string;
  readonly before?: FileNode;
  readonly after?: FileNode;
  /** The permissions that the instance asks for. */
  readonly permissions: Permissions;
  /** For a path that is created. One that exists keeps its own. */
  readonly attributes?: ExtendedAttributes;
  readonly inPlace?: InPlaceReason;
  /** It removes a file of our own that a killed run left, which nobody wants back. */
  readonly isLeftover?: boolean;
  /** The content to write. Absent when the content stays. */
  readonly write?: Content;
  /** How the new content relates to the old. Only an `edit`, which may also remove the file, is shown as a diff. */
  readonly writeKind?: 'edit' | 'convert' | 'replace';
  /** For an edit, the name of the `TextFormat` by which a revert merges it. Without one, it is merged by lines. */
  readonly format?: string;
  /** The contents of a directory that is removed recursively. A folder is listed before its contents. */
  readonly entries?: readonly RemovedEntry[];
}

export const fileEffectsOf = ({ effects }: Pick<Change, 'effects'>): FileEffect[] =>
  effects.filter((effect) => effect.kind === 'file');

export const itemEffectsOf = ({ effects }: Pick<Change, 'effects'>): ItemEffect[] =>
  effects.filter((effect) => effect.kind === 'item');

/** The first removal or change of something else that the planned items lack, as in "remove the package libfoo". */
export function findUnplannedLoss(planned: readonly ItemEffect[], now: readonly ItemEffect[]): string | undefined {
  const isPlanned = ({ action, noun, name }: ItemEffect): boolean =>
    planned.some((it) => it.action === action && it.noun === noun && it.name === name);
  const loss = now.find((item) => item.action !== 'create' && !isPlanned(item));
  return loss && `${loss.action === 'delete' ? 'remove' : 'change'} the ${loss.noun} ${loss.name}`;
}

export const isWorldReadable = ({ mode }: Pick<FileNode, 'mode'>): boolean => (mode & 0o004) !== 0;

export const existsIn = (state: Value): boolean => valueAt(state, ['_exist']) !== false;

/** For an input, whose `_exist` may be a secret. */
export const wantsAbsence = (input: ValueMap | undefined): boolean =>
  unwrapSecret(input?.get('_exist') ?? true) === false;

/** The action that takes a differing instance from `before` to `after`. */
export function actionBetween(before: Value, after: Value): Action {
  if (!existsIn(before)) return existsIn(after) ? 'create' : 'none';
  return existsIn(after) ? 'update' : 'delete';
}

export const describeObstacle = (obstacle: readonly Diagnostic[]): string =>
  `Unless an earlier instance clears the way, this change would be refused. ${obstacle.map(summarize).join(' ')}`;
