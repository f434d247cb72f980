import type { Analysis } from '#shared/language/analysis/analyze';
import type { Conversion } from '#shared/language/convert/convert';
import type { Format } from '#shared/text/syntax';
import { create } from 'zustand';
import { callWorker } from '../../stores/analysis/worker-client';
import { documentById, fileOf, type OpenDocument } from '../../stores/documents/document-store';
import { replaceText } from '../../stores/documents/edit-document';
import { lineEndName } from '../../stores/documents/line-ends';
import { newDocument } from '../../stores/documents/opening';

export interface PendingConversion extends Conversion {
  readonly document: OpenDocument;
  /** The name of the new document. If absent, the result replaces the text in the editor. */
  readonly newName?: string;
}

/** A conversion that waits for the user's answer. */
export const usePendingConversion = create<{ readonly pending?: PendingConversion }>(() => ({}));

export const isLegacyWinGet = (analysis: Analysis | undefined): boolean =>
  analysis?.diagnostics.some(({ code }) => code === 'legacy-winget') ?? false;

/** Without a format, converts a WinGet 0.2 file to DSC v3 in place. */
export async function proposeConversion(document: OpenDocument, format?: Format): Promise<void> {
  const conversion = await callWorker('convert', { source: { file: fileOf(document), text: document.text }, format });
  const text = lineEndName(document.text) === 'CRLF' ? conversion.text.replaceAll('\n', '\r\n') : conversion.text;
  const newName = format && `${document.name.replace(/\.(?:ya?ml|json|winget)$/i, '')}.${format}`;
  usePendingConversion.setState({ pending: { ...conversion, text, document, newName } });
}

export function dismissConversion(): void {
  usePendingConversion.setState({ pending: undefined });
}

/** Nothing is written until the user saves. */
export async function acceptConversion({ document, text, newName }: PendingConversion): Promise<void> {
  dismissConversion();
  const now = documentById(document.id);
  if (newName !== undefined) newDocument({ name: newName, text });
  // The file may have been loaded again while the diff was shown.
  else if (now && now.text !== document.text) await proposeConversion(now);
  else await replaceText(document.id, text);
}
