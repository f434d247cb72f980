import { z } from 'zod';
import { looksSecret } from '#shared/text/credentials';
import { exportRules } from '../kit/built-in';
import { defineResource } from '../kit/define-resource';
import { key, mayBeSecret, singleLine } from '../kit/property';
import type { Desired } from '../kit/provider';
import { environmentFile } from './environment-file';

const properties = () => ({
  name: key(z.string().regex(/^[A-Za-z_]\w*$/, "must be letters, digits and '_', and not start with a digit")).describe(
    'The name of the variable.',
  ),
  value: mayBeSecret(singleLine()).optional().describe('The value, exactly: `$HOME` in it is not replaced.'),
});
export type VariableState = Desired<typeof properties>;

export const environmentVariable = defineResource({
  type: 'DscConsole/Environment',
  description: 'Keeps a variable that every login session gets.',
  tags: ['environment', 'variable', 'linux'],
  remarks: [
    'The variable is kept in /etc/environment, which every user may read. Sessions that are open already do not get it.',
    'That file has no escapes, so a value is refused if it holds `#`, where the system would cut it off, or an apostrophe together with one of `"`, `$`, `\\` and the backquote.',
    'In an export of the machine, a value that looks like a credential becomes a secure parameter.',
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
