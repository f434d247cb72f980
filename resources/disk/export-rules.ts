import { dirname } from 'node:path';
import { holdsCredential } from '#shared/text/credentials';
import { exportRules } from '../kit/built-in';
import type { Attributes } from './attributes';

interface OnDisk extends Attributes {
  readonly path: string;
  readonly content?: string;
}

/** For File, Directory and Link. */
export const diskExportRules = exportRules<OnDisk>({
  stage: 'files',
  when: 'underPath',
  createAnnotator: () => (state) => ({
    // With `content`, `sha256` and `eol` are redundant, and would have to be updated whenever the content is edited.
    leaveOut: state.content === undefined ? [] : ['sha256', 'eol'],
    secrets: holdsCredential(state.content ?? '') ? ['content'] : [],
    needs: [
      { type: 'DscConsole/Directory', label: dirname(state.path ?? '') },
      { type: 'DscConsole/User', label: state.owner ?? '' },
      { type: 'DscConsole/Group', label: state.group ?? '' },
    ],
  }),
});
