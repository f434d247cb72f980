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
    // With `content`, `sha256` and `eol` are redundant, and would have to be updated whenever the content is edited.
    leaveOut: state.content === undefined ? [] : ['sha256', 'eol'],
    secrets: isSecret(state) ? ['content'] : [],
    needs: [
      { type: 'DscConsole/Directory', label: dirname(state.path ?? '') },
      { type: 'DscConsole/User', label: state.owner ?? '' },
      { type: 'DscConsole/Group', label: state.group ?? '' },
    ],
  }),
});
