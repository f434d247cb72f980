import type { OutlineNode } from '#shared/language/analysis/outline';
import Link from '@mui/material/Link';
import { selections } from '../../stores/documents/selection-store';
import { Detail } from '../../ui/components/layout';
import { NodeTags } from '../../ui/outline/NodeTags';
import { labelOf } from '../../ui/outline/outline-nodes';
import { truncated } from '../../ui/theme/tokens';

/** An instance's name, which selects it, and its type. */
export function InstanceLink({ documentId, node }: { readonly documentId: string; readonly node: OutlineNode }) {
  return (
    <>
      <Link
        component="button"
        title={labelOf(node)}
        sx={truncated}
        onClick={() => selections.set(documentId, { nodeId: node.id })}
      >
        {labelOf(node) || 'No name'}
      </Link>
      <Detail title={node.type}>{node.type}</Detail>
      <NodeTags node={node} />
    </>
  );
}
