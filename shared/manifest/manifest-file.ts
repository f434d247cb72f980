const SORTS = ['adaptedresource', 'extension', 'manifests', 'resource'] as const;
const FORMATS = ['json', 'yaml', 'yml'];

/** What a manifest file declares. `manifests` is a list of the other three. */
export type ManifestSort = (typeof SORTS)[number];

export const MANIFEST_SUFFIXES = SORTS.flatMap((sort) => FORMATS.map((format) => `.dsc.${sort}.${format}`));

const MANIFEST_NAME = new RegExp(`\\.dsc\\.(${SORTS.join('|')})\\.(?:${FORMATS.join('|')})$`, 'i');

/** A manifest is recognised by its file name's suffix, in any letter case. */
export const manifestSortOf = (fileName: string): ManifestSort | undefined =>
  MANIFEST_NAME.exec(fileName)?.[1]?.toLowerCase() as ManifestSort | undefined;
