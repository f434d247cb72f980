import type { Signature } from '#shared/language/service/signature';
import type { languages } from 'monaco-editor/editor';
import { askUnless } from '../../../stores/analysis/ask';
import { rangeIn } from '../../../stores/documents/text-models';
import { at, signalOf } from './asking';
import { codeMarkdown, literalMarkdown } from './markdown';

export const hoverProvider: languages.HoverProvider = {
  async provideHover(model, position, token) {
    const hover = await askUnless(signalOf(token), 'hoverAt', at(model, position));
    if (!hover) return undefined;
    const { help, value, range } = hover;
    const parts = [
      help && codeMarkdown(help.title, 'plaintext'),
      value !== undefined && codeMarkdown(`= ${value}`, 'json'),
      help?.paragraphs.map(literalMarkdown).join('\n\n'),
    ];
    return { range: rangeIn(model, range), contents: parts.flatMap((part) => (part ? [{ value: part }] : [])) };
  },
};

/** By place, since one label may be a part of another or of the function's name. */
function parametersOf({ help: { title }, parameters }: Signature): languages.ParameterInformation[] {
  let end = title.indexOf('(');
  return parameters.map(({ label, type }) => {
    const start = title.indexOf(label, end);
    end = start + label.length;
    return { label: [start, end], documentation: type && `${label}: ${type}` };
  });
}

export const signatureProvider: languages.SignatureHelpProvider = {
  signatureHelpTriggerCharacters: ['(', ','],
  signatureHelpRetriggerCharacters: [')'],
  async provideSignatureHelp(model, position, token) {
    const signature = await askUnless(signalOf(token), 'signatureAt', at(model, position));
    if (!signature) return undefined;
    const { help, active } = signature;
    const signatures = [{ label: help.title, documentation: help.paragraphs[0], parameters: parametersOf(signature) }];
    return { value: { signatures, activeSignature: 0, activeParameter: active }, dispose: () => undefined };
  },
};
