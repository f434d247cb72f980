import { dirname, resolve } from 'node:path';
import type { Document } from '#shared/document/document';
import { readDocument } from '#shared/document/read';
import { isError } from '#shared/problem/diagnostic';
import { Failure } from '#shared/problem/failure';
import { parseStrictly } from '#shared/text/parse';
import type { Catalog } from '../../../engine/catalog/catalog';
import { discover } from '../../../engine/catalog/discover';
import { readNamedFile, STDIN } from '../../input';
import { required, text } from '../../parsing/options';
import type { Session } from '../../session';

export const documentFile = required(text('-f, --file <path>', 'The document, or - for stdin.', { completes: 'file' }));

interface ScopedDocument {
  readonly document: Document;
  /** Where its layers are. */
  readonly folder: string;
  readonly catalog: Catalog;
}

export async function readScopedDocument(file: string, session: Session): Promise<ScopedDocument> {
  const { cwd, env } = session.context;
  const catalog = await discover(session.context);
  // A fault is not quoted, as its line may hold the default of a secure parameter.
  const parsed = parseStrictly({ ...(await readNamedFile(file, catalog, session)), confidential: true });
  const { document, diagnostics } = readDocument({ parsed, path: [] });
  if (diagnostics.some(isError)) throw new Failure('invalid', diagnostics.filter(isError));
  const folder = file === STDIN ? resolve(cwd, env.DSC_CONFIG_ROOT ?? '') : dirname(resolve(cwd, file));
  return { document, folder, catalog };
}
