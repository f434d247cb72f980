/** The version of DSC whose behaviour the engine implements. */
export const DSC_VERSION = '3.3.0';

/** The `$schema` of the documents that we write. */
export const DOCUMENT_SCHEMA_URI = 'https://aka.ms/dsc/schemas/v3/bundled/config/document.json';

/** The `$schema` of the resource manifests that we write. */
export const MANIFEST_SCHEMA_URI = 'https://aka.ms/dsc/schemas/v3/bundled/resource/manifest.json';

const PREFIX = String.raw`https://(?:aka\.ms/dsc|raw\.githubusercontent\.com/PowerShell/DSC/main)/schemas`;
const VERSION = String.raw`(?:v3(?:\.\d+){0,2}|vNext|2023/08|2023/10|2024/04)`;
const FORM = String.raw`(?:config/document|bundled/config/document(?:\.vscode)?)\.json`;
const PUBLISHED = new RegExp(`^${PREFIX}/${VERSION}/${FORM}$`);

export const isPublishedSchema = (uri: string): boolean => PUBLISHED.test(uri);
