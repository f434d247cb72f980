import { languages } from 'monaco-editor/editor';
import { conf, language } from 'monaco-editor/languages/definitions/yaml/yaml';

const { Indent, None } = languages.IndentAction;

/** The end of a line whose value follows below it. */
const OPENS_BLOCK = String.raw`:(?: +[|>][+-]?)?\s*$`;
const ITEM_WITH_KEY = String.raw`^\s*- +[\w$.-]+`;

/** Monaco's YAML, where Enter also knows that the keys of a list's item stand to the right of its dash. */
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
