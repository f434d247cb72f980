import { dirname } from 'node:path';
import { holdsCredential } from '#shared/text/credentials';
import { exportRules } from '../kit/built-in';
import type { Attributes } from './attributes';

interface OnDisk extends Attributes {
  readonly path: string;
  readonly content?: string;
}

const READABLE_BY_OTHERS = 0o044;

const isSecret = ({ content, mode }: Partial<OnDisk>): boolean =>
  content !== undefined &&
  (holdsCredential(content) || (mode !== undefined && (parseInt(mode, 8) & READABLE_BY_OTHERS) === 0));

/** For File, Directory and Link. */
export const diskExportRules = exportRules<OnDisk>({
  stage: 'files',
  when: 'underPath',
  createAnnotator: () => (state) => ({
    // The text says all that its hash and its line ends would, and an edit of it must not have to change them too.
    leaveOut: state.content === undefined ? [] : ['sha256', 'eol'],
    secrets: isSecret(state) ? ['content'] : [],
    needs: [
      { type: 'DscConsole/Directory', label: dirname(state.path ?? '') },
      { type: 'DscConsole/User', label: state.owner ?? '' },
      { type: 'DscConsole/Group', label: state.group ?? '' },
    ],
  }),
});
