import type { OutlineNode } from '#shared/language/analysis/outline';
import Link from '@mui/material/Link';
import { labelOf } from '../analysis/outline-nodes';
import { Detail } from '../components/layout';
import { NodeTags } from '../configurations/NodeTags';
import { selections } from '../documents/selection-store';
import { truncated } from '../theme/tokens';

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
