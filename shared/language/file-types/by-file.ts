import { manifestSortOf } from '../../manifest/manifest-file';
import { isParameterFile, isWorkspaceFile } from '../../scopes/file-kinds';
import type { Source } from '../../text/source';
import { configurationLanguage } from './configuration';
import type { Language } from './language';
import { manifestLanguage } from './manifest';
import { parameterFileLanguage, workspaceLanguage } from './scope-files';

interface KindOfFile {
  readonly matches: (source: Source) => boolean;
  readonly language: Language;
}

/** The first match wins. To support a new kind of file, add an entry. */
const KINDS: readonly KindOfFile[] = [
  { matches: isWorkspaceFile, language: workspaceLanguage },
  { matches: isParameterFile, language: parameterFileLanguage },
  { matches: ({ file }) => manifestSortOf(file) !== undefined, language: manifestLanguage },
];

/** A configuration may have any file name, so it is the fallback. */
export const languageOf = (source: Source): Language =>
  KINDS.find(({ matches }) => matches(source))?.language ?? configurationLanguage;
