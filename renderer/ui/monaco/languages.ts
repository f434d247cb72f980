import { languages } from 'monaco-editor/editor';
import { conf, language } from 'monaco-editor/languages/definitions/yaml/yaml';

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

const { Indent, None } = languages.IndentAction;

/** The end of a line whose value follows below it. */
const OPENS_BLOCK = String.raw`:(?: +[|>][+-]?)?\s*$`;
const ITEM_WITH_KEY = String.raw`^\s*- +[\w$.-]+`;

/** Registers Monaco's YAML, with Enter rules that indent a list item's keys past its dash. */
export function registerYaml(): void {
  languages.register({ id: 'yaml' });
  languages.setMonarchTokensProvider('yaml', language);
  languages.setLanguageConfiguration('yaml', {
    ...conf,
    onEnterRules: [
      { beforeText: new RegExp(ITEM_WITH_KEY + OPENS_BLOCK), action: { indentAction: None, appendText: '    ' } },
      { beforeText: new RegExp(`${ITEM_WITH_KEY}: `), action: { indentAction: None, appendText: '  ' } },
      { beforeText: new RegExp(`^[^#]*${OPENS_BLOCK}`), action: { indentAction: Indent } },
    ],
  });
}
