import type { Analysis } from '#shared/language/analysis/analyze';
import type { Conversion } from '#shared/language/convert/convert';
import type { Format } from '#shared/text/syntax';
import { create } from 'zustand';
import { ask } from '../../stores/analysis/ask';
import { documentById, fileOf, type OpenDocument } from '../../stores/documents/document-store';
import { replaceText } from '../../stores/documents/edit-document';
import { lineEndName } from '../../stores/documents/line-ends';
import { newDocument } from '../../stores/documents/opening';

export interface Proposal extends Conversion {
  readonly document: OpenDocument;
  /** The name of the document that it becomes. Without one, it takes the place of the text in the editor. */
  readonly newName?: string;
}

/** A conversion that waits for the user's answer. */
export const useProposal = create<{ readonly proposal?: Proposal }>(() => ({}));

export const isLegacyWinGet = (analysis: Analysis | undefined): boolean =>
  analysis?.diagnostics.some(({ code }) => code === 'legacy-winget') ?? false;

/** Without a format, a WinGet 0.2 file is brought to v3 in its own tab. */
export async function proposeConversion(document: OpenDocument, format?: Format): Promise<void> {
  const conversion = await ask('convert', { source: { file: fileOf(document), text: document.text }, format });
  const text = lineEndName(document.text) === 'CRLF' ? conversion.text.replaceAll('\n', '\r\n') : conversion.text;
  const newName = format && `${document.name.replace(/\.(?:ya?ml|json|winget)$/i, '')}.${format}`;
  useProposal.setState({ proposal: { ...conversion, text, document, newName } });
}

export function dismissProposal(): void {
  useProposal.setState({ proposal: undefined });
}

/** Nothing is written until the user saves. */
export async function acceptProposal({ document, text, newName }: Proposal): Promise<void> {
  dismissProposal();
  const now = documentById(document.id);
  if (newName !== undefined) newDocument({ name: newName, text });
  // The file may have been loaded again while the diff was shown.
  else if (now && now.text !== document.text) await proposeConversion(now);
  else await replaceText(document.id, text);
}
