import { z } from 'zod';
import { spliceModel } from '#shared/history/records';
import { byName, strictModel } from '#shared/value/model';
import { accountId } from '../accounts/properties';
import { pathText } from '../disk/paths';
import { defineResource } from '../kit/define-resource';
import { key, option, readOnly } from '../kit/property';
import type { Desired } from '../kit/provider';
import { localReverts } from './local-reverts';

const copyShape = () => ({
  content: z.string().optional().describe('The text of the file.'),
  source: pathText().optional().describe('A copy of the file, in place of content.'),
  sha256: z.string().optional().describe('The hash of the file.'),
});

const pathState = () =>
  strictModel({
    kind: z.enum(['file', 'directory', 'link']),
    ...copyShape(),
    target: z.string().optional().describe('Where a link points, exactly as it is written.'),
    targetBase64: z.base64().optional().describe('A target that is not UTF-8.'),
    mode: z
      .string()
      .regex(/^[0-7]{4}$/)
      .optional(),
    uid: accountId().optional(),
    gid: accountId().optional(),
    attributes: byName(z.base64()).optional().describe('The extended attributes.'),
  });

const edit = () =>
  strictModel({
    format: z.string().optional().describe('The kind of file. Without one, it is merged by lines.'),
    base: strictModel(copyShape()).optional().describe('What was edited, if not the result of the edit before.'),
    splices: z.array(spliceModel),
  });

const properties = () => ({
  path: key(pathText()).describe('The file, directory or link that a run changed.'),
  before: option(pathState().optional()).describe('What was there before the run. Nothing, when omitted.'),
  after: option(pathState().optional()).describe('What the run left there. Nothing, when omitted.'),
  edits: option(z.array(edit()).optional()).describe('The edits that led from one to the other, in order.'),
  writtenBy: option(z.iso.datetime().optional()).describe(
    'When the run ended. A file that cannot be compared by its hash counts as changed if it is newer.',
  ),
  interrupted: option(z.boolean().optional()).describe('The run may have left its temporary files beside the path.'),
  force: option(z.string().optional()).describe(
    'Overrides conflicts, as long as the path is in the state that this names.',
  ),
  reverted: z.boolean().default(true).describe('Whether all that can be taken back has been.'),
  mode: readOnly(z.string()).describe('The permissions of what is at the path.'),
  owner: readOnly(z.string()).describe('The user that owns it.'),
  group: readOnly(z.string()).describe('The group that owns it.'),
  target: readOnly(z.string()).describe('Where it points, if it is a link.'),
});
export type RevertState = Desired<typeof properties>;
export type PathVersion = NonNullable<RevertState['before']>;
export type Edit = NonNullable<RevertState['edits']>[number];
export type Copy = NonNullable<Edit['base']>;

export const revert = defineResource({
  type: 'DscConsole/Revert',
  description: 'Takes back what a run did to one path, and keeps what others have done there since.',
  tags: ['revert', 'history', 'disk'],
  remarks: [
    '`history revert` writes its instances, and you should have no need to. Each time it is planned, it [merges](history.md#revert) what was there before the run, what the run left and what is there now. It warns of a conflict, and leaves that part alone.',
  ],
  examples: [
    { title: 'Bring the greeting back', properties: { path: 'motd', before: { kind: 'file', content: 'Welcome.\n' } } },
  ],
  properties,
  validate: ({ _exist, reverted }) =>
    _exist === false || !reverted ? "Neither '_exist' nor 'reverted' can be false." : undefined,
  hiddenProperties: ['before', 'after', 'edits', 'writtenBy', 'interrupted', 'force'],
  revert: () => ({ unrestorable: 'The history has no copy of the file. Apply the original document again.' }),
  providers: [localReverts],
});
