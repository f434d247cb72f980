const FILE_TYPES = ['adaptedresource', 'extension', 'manifests', 'resource'] as const;
const FORMATS = ['json', 'yaml', 'yml'];

/** What a manifest file declares. `manifests` is a list of the other three. */
export type ManifestFileType = (typeof FILE_TYPES)[number];

export const MANIFEST_SUFFIXES = FILE_TYPES.flatMap((fileType) =>
  FORMATS.map((format) => `.dsc.${fileType}.${format}`),
);

const MANIFEST_NAME = new RegExp(`\\.dsc\\.(${FILE_TYPES.join('|')})\\.(?:${FORMATS.join('|')})$`, 'i');

/** A manifest is recognised by its file name's suffix, in any letter case. */
export const manifestFileTypeOf = (fileName: string): ManifestFileType | undefined =>
  MANIFEST_NAME.exec(fileName)?.[1]?.toLowerCase() as ManifestFileType | undefined;
