import type { ResourceEntry } from '#shared/manifest/entry';
import { useCatalog } from '../../stores/catalog/catalog-store';

/** Why a built-in type cannot work on this machine. An installed type of the same name is not affected. */
export const useWhyUnavailable = ({ type, implementation }: ResourceEntry): string | undefined =>
  useCatalog(({ listing }) =>
    implementation === 'built-in' ? listing?.unavailable.find((each) => each.type === type)?.reason : undefined,
  );
