import type { Signature } from '#shared/language/service/signature';
import type { languages } from 'monaco-editor/editor';
import { callWorkerWithSignal } from '../../../stores/analysis/worker-client';
import { rangeIn } from '../../../stores/documents/text-models';
import { offsetRequest, signalOf } from './requests';

// Monaco's hover renders Markdown, so text from manifests and documents has to be escaped.

/** Markdown that shows as exactly this text, without links or images. */
const literalMarkdown = (text: string): string =>
  text.replace(/[!-/:-@[-`{-~]/g, '\\$&').replace(/[ \t]*\r?\n[ \t]*/g, '  \n');

/** The fence is longer than any run of backticks in the text. */
function codeMarkdown(text: string, language: string): string {
  const longest = Math.max(2, ...Array.from(text.matchAll(/`+/g), ([run]) => run.length));
  const fence = '`'.repeat(longest + 1);
  return `${fence}${language}\n${text}\n${fence}`;
}

export const hoverProvider: languages.HoverProvider = {
  async provideHover(model, position, token) {
    const hover = await callWorkerWithSignal(signalOf(token), 'hoverAt', offsetRequest(model, position));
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

/** Identifies parameters by offset, as a label may also occur inside another label or the function's name. */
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
    const signature = await callWorkerWithSignal(signalOf(token), 'signatureAt', offsetRequest(model, position));
    if (!signature) return undefined;
    const { help, active } = signature;
    const signatures = [{ label: help.title, documentation: help.paragraphs[0], parameters: parametersOf(signature) }];
    return { value: { signatures, activeSignature: 0, activeParameter: active }, dispose: () => undefined };
  },
};
