import { z } from 'zod';
import { looksSecret } from '#shared/text/credentials';
import { exportRules } from '../kit/built-in';
import { defineResource } from '../kit/define-resource';
import { effectProperty, key, mayBeSecret, singleLine } from '../kit/property';
import type { Desired } from '../kit/provider';
import { environmentFile } from './environment-file';

const properties = () => ({
  name: key(z.string().regex(/^[A-Za-z_]\w*$/, "must be letters, digits and '_', and not start with a digit")).describe(
    'The name of the variable.',
  ),
  value: mayBeSecret(singleLine()).optional().describe('The value, exactly: `$HOME` in it is not replaced.'),
  ...effectProperty(),
});
export type VariableState = Desired<typeof properties>;

export const environmentVariable = defineResource({
  type: 'DscConsole/Environment',
  description: 'Keeps a variable that every login session gets.',
  tags: ['environment', 'variable', 'linux'],
  remarks: [
    'The variable is kept in /etc/environment, which every user may read. Sessions that are open already do not get it.',
    'The file is read as pam_env reads it. The last assignment counts, and a backslash continues a line. A carriage return, and the spaces before a comment, are a part of the value, so a change ends its line with a line feed and moves the comment above it.',
    "A value fails its test, and is refused, if a file that is read later overrules it. Those are the files of pam_env's later calls in /etc/pam.d/login and sshd, which on Debian are /etc/security/pam_env.conf and /etc/default/locale, and the files of environment.d that sort after `99-environment.conf`. A line that builds on the value, such as `PATH=$PATH:/snap/bin`, is accepted. Shell profiles are not read, and `_exist: false` concerns /etc/environment alone.",
    '/etc/environment has no escapes, so a value is refused if it holds `#`, where the system would cut it off, or an apostrophe together with one of `"`, `$`, `\\` and the backquote.',
    'In an export of the machine, a value that looks like a credential becomes a secure parameter. Any export leaves out, with a warning, a variable that is not in effect.',
  ],
  examples: [{ title: 'The editor', properties: { name: 'EDITOR', value: 'vim' } }],
  properties,
  exporting: exportRules<VariableState>({
    noun: 'Variable',
    createAnnotator:
      () =>
      ({ name = '', value = '' }) => ({ secrets: looksSecret(name, value) ? ['value'] : [] }),
  }),
  providers: [environmentFile],
});
