import type { Outline, OutlineNode } from '#shared/language/analysis/outline';
import { formatCount } from '#shared/text/words';
import { useMemo, type KeyboardEvent } from 'react';
import { selections } from '../../stores/documents/selection-store';
import { matchesSearch } from '../../ui/components/format';
import { Muted, Row } from '../../ui/components/layout';
import { SearchField } from '../../ui/components/SearchField';
import { allNodes, labelOf, pathToNode } from '../../ui/outline/outline-nodes';
import { unfold } from './folding';

const matchesOf = ({ nodes }: Outline, search: string): OutlineNode[] =>
  search.trim() === '' ? [] : allNodes(nodes).filter((node) => matchesSearch(search, labelOf(node), node.type));

/** The nodes that a search does not dim: its matches, and their enclosing groups. */
export function foundIds(outline: Outline, search: string): Set<string> | undefined {
  if (search.trim() === '') return undefined;
  return new Set(
    matchesOf(outline, search).flatMap((match) => pathToNode(outline.nodes, match.id).map(({ id }) => id)),
  );
}

interface GraphSearchProps {
  readonly documentId: string;
  readonly outline: Outline;
  readonly search: string;
  readonly onSearch: (search: string) => void;
}

/** Typing goes to the first match, Enter to the next, and Shift+Enter back. */
export function GraphSearch({ documentId, outline, search, onSearch }: GraphSearchProps) {
  const matches = useMemo(() => matchesOf(outline, search), [outline, search]);
  const selectedId = selections.use(documentId)?.nodeId;
  const index = matches.findIndex(({ id }) => id === selectedId);
  const goTo = (match: OutlineNode | undefined): void => {
    if (!match) return;
    unfold(documentId, pathToNode(outline.nodes, match.id).slice(0, -1));
    selections.set(documentId, { nodeId: match.id });
  };
  const type = (next: string): void => {
    onSearch(next);
    goTo(matchesOf(outline, next)[0]);
  };
  const onKeyDown = ({ key, shiftKey }: KeyboardEvent): void => {
    if (key === 'Enter') goTo(matches.at((shiftKey ? Math.max(index, 0) - 1 : index + 1) % matches.length));
  };
  return (
    <Row onKeyDown={onKeyDown}>
      <SearchField label="Find in the graph" value={search} onChange={type} />
      <Muted role="status" sx={{ fontSize: 12, whiteSpace: 'nowrap' }}>
        {search.trim() !== '' && `${formatCount(index + 1)} of ${formatCount(matches.length)}`}
      </Muted>
    </Row>
  );
}
