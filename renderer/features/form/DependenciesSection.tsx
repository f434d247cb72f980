import type { OutlineNode } from '#shared/language/analysis/outline';
import AddIcon from '@mui/icons-material/Add';
import CloseIcon from '@mui/icons-material/Close';
import Button from '@mui/material/Button';
import { memo, useState } from 'react';
import { analyses } from '../../stores/analysis/analysis-store';
import { editOrWarn } from '../../stores/editing/edit-queue';
import { matchesSearch } from '../../ui/components/format';
import { IconAction } from '../../ui/components/IconAction';
import { Detail, Truncated } from '../../ui/components/layout';
import { SearchPopover } from '../../ui/components/SearchList';
import { Tag } from '../../ui/components/Tag';
import { labelOf } from '../../ui/outline/outline-nodes';
import { FieldProblems } from '../../ui/schema-form/FieldLayout';
import { EntryRow, FormSection, Hint } from './FormSection';
import { InstanceLink } from './InstanceLink';

interface DependenciesProps {
  readonly documentId: string;
  readonly node: OutlineNode;
  readonly siblings: readonly OutlineNode[];
}

function BrokenDependencies({ documentId, node: { path, range, children } }: Omit<DependenciesProps, 'siblings'>) {
  const holds = ({ start, end }: OutlineNode['range'], offset = -1): boolean => start <= offset && offset < end;
  const broken = (analyses.use(documentId)?.diagnostics ?? []).filter(
    ({ code, place }) =>
      /^(unknown|ambiguous)-dependency$/.test(code) &&
      holds(range, place?.range.start) &&
      !children.some((child) => holds(child.range, place?.range.start)),
  );
  if (broken.length === 0) return null;
  return (
    <>
      <FieldProblems problems={broken} />
      <Button
        sx={{ justifySelf: 'start' }}
        onClick={() => void editOrWarn(documentId, { kind: 'removeBrokenDependencies', at: path })}
      >
        Remove what cannot be found
      </Button>
    </>
  );
}

export const DependenciesSection = memo(function DependenciesSection({
  documentId,
  node,
  siblings,
}: DependenciesProps) {
  const [anchor, setAnchor] = useState<HTMLElement>();
  const edges = analyses.use(documentId)?.outline.edges ?? [];
  const isImplied = new Map(edges.filter(({ to }) => to === node.id).map(({ from, implied }) => [from, implied]));
  const needed = siblings.filter(({ id }) => isImplied.has(id));
  const isCandidate = (other: OutlineNode): boolean => other !== node && isImplied.get(other.id) !== false;
  const change = (kind: 'addDependency' | 'removeDependency', on: OutlineNode): void =>
    void editOrWarn(documentId, { kind, at: node.path, on: on.path });

  const add = (
    <Button
      startIcon={<AddIcon />}
      disabled={!siblings.some(isCandidate)}
      onClick={({ currentTarget }) => setAnchor(currentTarget)}
    >
      Add dependency
    </Button>
  );
  return (
    <FormSection title="Depends on" action={add}>
      {needed.length === 0 && <Hint>It waits for no other instance.</Hint>}
      {needed.map((other) => (
        <EntryRow key={other.id}>
          <InstanceLink documentId={documentId} node={other} />
          {isImplied.get(other.id) ? (
            <Tag title="An expression here reads its result. Edit that to end the dependency.">implied</Tag>
          ) : (
            <IconAction label={`Do not depend on ${labelOf(other)}`} onClick={() => change('removeDependency', other)}>
              <CloseIcon />
            </IconAction>
          )}
        </EntryRow>
      ))}
      <BrokenDependencies documentId={documentId} node={node} />
      <SearchPopover
        label="Search instances to depend on"
        anchor={anchor}
        onClose={() => setAnchor(undefined)}
        find={(search) =>
          siblings.filter((other) => isCandidate(other) && matchesSearch(search, labelOf(other), other.type))
        }
        keyOf={({ id }) => id}
        onPick={(other) => change('addDependency', other)}
      >
        {(other) => (
          <>
            <Truncated title={labelOf(other)}>{labelOf(other)}</Truncated>
            <Detail>{other.type}</Detail>
          </>
        )}
      </SearchPopover>
    </FormSection>
  );
});
