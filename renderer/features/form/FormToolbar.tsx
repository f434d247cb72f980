import type { OutlineNode } from '#shared/language/analysis/outline';
import DownIcon from '@mui/icons-material/ArrowDownward';
import UpIcon from '@mui/icons-material/ArrowUpward';
import CopyIcon from '@mui/icons-material/ContentCopy';
import DeleteIcon from '@mui/icons-material/DeleteOutlined';
import Divider from '@mui/material/Divider';
import Link from '@mui/material/Link';
import { Fragment, memo } from 'react';
import { selections } from '../../stores/documents/selection-store';
import { Chevron } from '../../ui/components/Chevron';
import { Row, Toolbar, Truncated } from '../../ui/components/layout';
import { labelOf } from '../../ui/outline/outline-nodes';
import { truncated } from '../../ui/theme/tokens';
import { CommandIcon } from '../../views/CommandIcon';
import { UndoButtons } from '../../views/UndoButtons';

interface FormToolbarProps {
  readonly documentId: string;
  /** The selected instance's enclosing groups, followed by the instance itself. */
  readonly nodePath: readonly OutlineNode[];
  readonly siblings: readonly OutlineNode[];
}

export const FormToolbar = memo(function FormToolbar({ documentId, nodePath, siblings }: FormToolbarProps) {
  const node = nodePath.at(-1);
  const crumbs = [
    { nodeId: undefined, label: 'Document' },
    ...nodePath.map((each) => ({ nodeId: each.id, label: labelOf(each) })),
  ];
  return (
    <Toolbar sx={{ flexWrap: 'nowrap', gap: 0.25, pr: 0.75 }}>
      <Row as="nav" aria-label="Place in the document" sx={{ flex: 1, gap: 0.25 }}>
        {crumbs.map(({ nodeId, label }) =>
          nodeId === node?.id ? (
            <Truncated key="current" title={label}>
              {label}
            </Truncated>
          ) : (
            <Fragment key={nodeId ?? ''}>
              <Link
                component="button"
                title={label}
                sx={nodeId ? truncated : undefined}
                onClick={() => selections.set(documentId, { nodeId })}
              >
                {label}
              </Link>
              <Chevron open={false} />
            </Fragment>
          ),
        )}
      </Row>
      {node && (
        <>
          <CommandIcon command="moveInstanceUp" label="Move up" disabled={node === siblings[0]}>
            <UpIcon />
          </CommandIcon>
          <CommandIcon command="moveInstanceDown" label="Move down" disabled={node === siblings.at(-1)}>
            <DownIcon />
          </CommandIcon>
          <CommandIcon command="duplicateInstance" label="Duplicate">
            <CopyIcon />
          </CommandIcon>
          <CommandIcon command="deleteInstance" label="Delete the instance">
            <DeleteIcon />
          </CommandIcon>
          <Divider orientation="vertical" sx={{ height: 16, mx: 0.5 }} />
        </>
      )}
      <UndoButtons documentId={documentId} />
    </Toolbar>
  );
});
