import { z } from 'zod';
import { looksSecret } from '#shared/text/credentials';
import { pathText, withAbsolutePath } from '../disk/paths';
import { exportRules } from '../kit/built-in';
import { defineResource } from '../kit/define-resource';
import { key, mayBeSecret } from '../kit/property';
import type { Desired } from '../kit/provider';
import { gitSettings } from './git-settings';

const properties = () => ({
  name: key(
    z
      .string()
      .regex(/^[A-Za-z\d][A-Za-z\d-]*\.(?:[^\r\n]*\.)?[A-Za-z][A-Za-z\d-]*$/, "must be a name such as 'user.email'"),
  ).describe("The setting, such as 'user.email' or 'remote.origin.url'."),
  scope: key(z.enum(['system', 'global', 'local']).default('global')).describe(
    "Whose setting it is: the machine's, that of the user who runs the document, or a repository's.",
  ),
  repository: key(pathText()).optional().describe("The folder of the repository, for the scope 'local'."),
  value: mayBeSecret(z.string()).optional().describe('The one value, as text.'),
  values: z
    .array(mayBeSecret(z.string()))
    .min(1)
    .optional()
    .describe("All the values in order, for a setting that may have several, such as 'safe.directory'."),
});
export type GitConfigState = Desired<typeof properties>;

function validate({ scope, repository, value, values }: GitConfigState): string | undefined {
  if ((scope === 'local') !== (repository !== undefined))
    return "Give a 'repository' with the scope 'local', and only then.";
  return value !== undefined && values !== undefined ? "Give either 'value' or 'values', not both." : undefined;
}

export const gitConfig = defineResource({
  type: 'DscConsole/GitConfig',
  description: 'Keeps a setting of git, for the machine, a user or a repository.',
  tags: ['git', 'setting'],
  remarks: [
    'It manages the file of one scope, and follows no include. `git config` reads the file and edits a private copy of it, which then replaces the file. It does not work under a system root.',
    'An export holds the scopes `system` and `global`. In an export of the machine, a value that looks like a credential becomes a secure parameter.',
  ],
  examples: [{ title: 'The default branch', properties: { name: 'init.defaultBranch', value: 'main' } }],
  properties,
  validate,
  nameOf: ({ name = '', scope }) => (scope === 'global' ? name : `${name} (${scope})`),
  exporting: exportRules<GitConfigState>({
    noun: 'Git',
    createAnnotator:
      () =>
      ({ name = '', value = '', values = [] }) => ({
        secrets: looksSecret(name.replaceAll('.', '_'), [value, ...values].join('\n')) ? ['value', 'values'] : [],
      }),
  }),
  revert: (proposed) => ({ properties: withAbsolutePath(proposed, 'repository') }),
  providers: [gitSettings],
});
