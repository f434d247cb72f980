import { languages } from 'monaco-editor/editor';

/** Colours and brackets for JSON. Monaco's own JSON support brings a worker that would repeat our analysis. */
export function registerJson(): void {
  languages.register({ id: 'json' });
  languages.setLanguageConfiguration('json', {
    brackets: [
      ['{', '}'],
      ['[', ']'],
    ],
    // Brackets close inside strings too, since that is where expressions are.
    autoClosingPairs: ['{}', '[]', '()', "''", '""'].map((pair) => ({
      open: pair.charAt(0),
      close: pair.charAt(1),
      notIn: pair === '""' ? ['string'] : [],
    })),
  });
  languages.setMonarchTokensProvider('json', {
    tokenizer: {
      root: [
        [/"(?:[^"\\]|\\.)*"(?=\s*:)/, 'type'],
        [/"(?:[^"\\]|\\.)*"?/, 'string'],
        [/-?\d[\d.eE+-]*/, 'number'],
        [/\b(?:true|false|null)\b/, 'keyword'],
        [/\/\/.*/, 'comment'],
      ],
    },
  });
}
