import { languages } from 'monaco-editor/editor';
import { quickFixProvider } from '../markers';
import { colouringProvider } from './colouring';
import { completionProvider } from './completion';
import { hoverProvider, signatureProvider } from './help';
import { definitionProvider, referenceProvider, renameProvider } from './names';
import { DOCUMENTS } from './requests';

/** Connects Monaco's language features to the analysis worker, which picks the language by file type. */
export function registerProviders(): void {
  languages.registerCompletionItemProvider(DOCUMENTS, completionProvider);
  languages.registerSignatureHelpProvider(DOCUMENTS, signatureProvider);
  languages.registerHoverProvider(DOCUMENTS, hoverProvider);
  languages.registerCodeActionProvider(DOCUMENTS, quickFixProvider);
  languages.registerDefinitionProvider(DOCUMENTS, definitionProvider);
  languages.registerReferenceProvider(DOCUMENTS, referenceProvider);
  languages.registerRenameProvider(DOCUMENTS, renameProvider);
  languages.registerDocumentSemanticTokensProvider(DOCUMENTS, colouringProvider);
}
