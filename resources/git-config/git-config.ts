import { z } from 'zod';
import { isList, withEntry } from '#shared/value/value';
import { pathText, withAbsolutePath } from '../disk/paths';
import { exportRules, type AdjustedRevert, type ProposedRevert } from '../kit/built-in';
import { defineResource } from '../kit/define-resource';
import { key, mayBeSecret, option } from '../kit/property';
import type { Desired } from '../kit/provider';
import { isCredential, isHarmless } from './git-credentials';
import { gitSettings } from './git-settings';

const valueText = () => mayBeSecret(z.string().refine((text) => !text.includes('\0'), 'must not hold a NUL character'));

/** Instances that each add or remove their own values do not conflict. */
const NAMES_A_PART = { 'x-partWhen': { required: ['membership'], properties: { membership: { const: 'minimum' } } } };

const properties = () => ({
  name: key(
    z
      .string()
      .regex(/^[A-Za-z\d][A-Za-z\d-]*\.(?:[^\r\n\0]*\.)?[A-Za-z][A-Za-z\d-]*$/, "must be a name such as 'user.email'"),
  ).describe("The setting, such as 'user.email' or 'remote.origin.url'."),
  scope: key(z.enum(['system', 'global', 'local']).default('global')).describe(
    "Whose setting it is: the machine's, that of the user who runs the document, or a repository's.",
  ),
  repository: key(pathText()).optional().describe("The folder of the repository, for the scope 'local'."),
  value: z
    .union([valueText(), z.boolean()])
    .meta(NAMES_A_PART)
    .optional()
    .describe("The one value. A boolean matches any of git's spellings, such as 'yes', and text only itself."),
  values: z
    .array(valueText())
    .min(1)
    .meta(NAMES_A_PART)
    .optional()
    .describe("All the values in order, for a setting that may have several, such as 'safe.directory'."),
  membership: option(z.enum(['minimum', 'exact']).default('exact')).describe(
    "With 'exact', other values are taken away. With 'minimum' they stay: the given values are added, or with `_exist: false` removed.",
  ),
});
export type GitConfigState = Desired<typeof properties>;

function validate({ scope, repository, value, values, membership }: GitConfigState): string | undefined {
  if ((scope === 'local') !== (repository !== undefined))
    return "Give a 'repository' with the scope 'local', and only then.";
  if (membership === 'minimum' && (value ?? values) === undefined)
    return "With the membership 'minimum', give the 'value' or 'values' to add or remove.";
  return value !== undefined && values !== undefined ? "Give either 'value' or 'values', not both." : undefined;
}

function revert(proposed: ProposedRevert): AdjustedRevert {
  const { desired, before, wasCreated, wasRemoved } = proposed;
  const properties = withAbsolutePath(proposed, 'repository');
  if (desired.get('membership') !== 'minimum') return { properties };
  if (!properties.has('value') && !properties.has('values'))
    return { unrestorable: 'Its value is a secret, without which it cannot be told from the others.' };
  // Where some of the values were there already, only the others go.
  const [given, present] = [desired.get('values'), before.get('values')];
  if (wasCreated || wasRemoved || !isList(given) || !isList(present)) return { properties };
  const added = given.filter((value) => !present.includes(value));
  return { properties: withEntry(withEntry(properties, 'values', added), '_exist', false) };
}

export const gitConfig = defineResource({
  type: 'DscConsole/GitConfig',
  description: 'Keeps a setting of git, for the machine, a user or a repository.',
  tags: ['git', 'setting'],
  remarks: [
    'The state is what git finds in the scope: the last line counts, includes are followed, and `global` is both `~/.config/git/config` and `~/.gitconfig`. An `includeIf` counts only in the scope `local`. A narrower scope is meant to overrule a wider one, so that is no drift, but there is a warning when your own value hides that of the system.',
    "Only the lines of the setting change, under git's own lock. An included file is never edited: a change that it would overrule is refused, with its line. The plan lists each value of a repeated setting that would go. It does not work under a system root.",
    'An export holds the scopes `system` and `global`. A value that looks like a credential becomes a secure parameter, and a setting with one in its name is left out.',
  ],
  examples: [
    { title: 'The default branch', properties: { name: 'init.defaultBranch', value: 'main' } },
    {
      title: 'One more safe folder',
      properties: { name: 'safe.directory', value: '/srv/site', membership: 'minimum' },
    },
  ],
  properties,
  validate,
  nameOf: ({ name = '', scope }) => (scope === 'global' ? name : `${name} (${scope})`),
  exporting: exportRules<GitConfigState>({
    noun: 'Git',
    createAnnotator:
      () =>
      ({ name = '', value = '', values = [String(value)] }) => ({
        secrets: values.some((text) => isCredential(name, text)) ? ['value', 'values'] : [],
        isHarmless: values.every((text) => isHarmless(name, text)),
      }),
  }),
  revert,
  providers: [gitSettings],
});
