import type { ItemEffect } from '#shared/run/change';

/** The nouns of the plan's items. The history stores them, and a revert goes by them. */
export const NOUNS = {
  group: 'group',
  member: 'member',
  /** A name in a group that no user has. The account tools cannot put it back. */
  unknownMember: 'unknown member',
  membership: 'membership of',
  primaryGid: 'primary group id of',
  home: 'home folder',
  mail: 'mail spool',
  subordinateIds: 'subordinate ids in',
  fileOwner: 'owner of',
  fileGroup: 'group of',
} as const;
type Noun = (typeof NOUNS)[keyof typeof NOUNS];

export const created = (noun: Noun, name: string): ItemEffect => ({ kind: 'item', action: 'create', noun, name });

export const removed = (noun: Noun, name: string, before?: string): ItemEffect => ({
  kind: 'item',
  action: 'delete',
  noun,
  name,
  before,
});

export const changed = (noun: Noun, name: string, before: string | number, after: string | number): ItemEffect => ({
  kind: 'item',
  action: 'update',
  noun,
  name,
  before: String(before),
  after: String(after),
});

/** Files keep an id that their account gives up, and go to whichever account gets it next. */
export const orphaned = (kind: 'user' | 'group', name: string, id: number): ItemEffect =>
  changed(kind === 'user' ? NOUNS.fileOwner : NOUNS.fileGroup, `any files left with the id ${id}`, name, `no ${kind}`);
