import type { Instance } from '../../document/document';
import { editionOf } from '../../manifest/powershell';
import { typeKey } from '../../manifest/type-name';
import { compareVersions } from '../../manifest/version';
import { parseRequirement, satisfies } from '../../manifest/version-requirement';
import { Failure } from '../../problem/failure';
import type { KnownType } from './known-type';

type Wanted = Pick<Instance, 'type' | 'requireVersion' | 'directives'>;

/** The two adapters of an edition of PowerShell offer the same types. */
const offerOf = (adapter: string): string => typeKey(editionOf(adapter)?.adapter ?? adapter);

function meets({ entry }: KnownType, { requireVersion, directives }: Wanted): boolean {
  const adapter = directives?.requireAdapter;
  if (adapter !== undefined && offerOf(entry.requireAdapter ?? '') !== offerOf(adapter)) return false;
  try {
    return requireVersion === undefined || satisfies(entry.version, parseRequirement(requireVersion));
  } catch (error) {
    // An invalid requirement is reported separately, so here it matches every version.
    if (error instanceof Failure) return true;
    throw error;
  }
}

/** The installed types, by name. */
export class TypeIndex {
  private readonly byName = new Map<string, KnownType[]>();

  constructor(types: readonly KnownType[]) {
    for (const known of types) {
      const key = typeKey(known.entry.type);
      this.byName.set(key, [...(this.byName.get(key) ?? []), known]);
    }
    for (const versions of this.byName.values()) {
      versions.sort((a, b) => compareVersions(b.entry.version, a.entry.version));
    }
  }

  /** The highest version of each type. */
  get latest(): KnownType[] {
    return [...this.byName.values()].flatMap((versions) => versions.slice(0, 1));
  }

  /** The highest comes first. */
  versionsOf(type: string): readonly KnownType[] {
    return this.byName.get(typeKey(type)) ?? [];
  }

  /** The version that a run would use. */
  choose(wanted: Wanted): KnownType | undefined {
    return this.versionsOf(wanted.type).find((known) => meets(known, wanted));
  }
}
