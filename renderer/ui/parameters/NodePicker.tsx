import type { Workspace } from '#shared/scopes/workspace';
import { useMemo } from 'react';
import { NamePicker } from './NamePicker';

interface NodePickerProps {
  readonly nodes: Workspace['nodes'];
  readonly placeholder: string;
  readonly value: string | undefined;
  readonly onChange: (node: string | undefined) => void;
}

export function NodePicker({ nodes, ...picker }: NodePickerProps) {
  const names = useMemo(() => [...nodes.keys()], [nodes]);
  return (
    <NamePicker
      {...picker}
      label="Node"
      names={names}
      detailOf={(node) => [...(nodes.get(node)?.values() ?? [])].join(' · ')}
    />
  );
}
