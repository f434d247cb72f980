import type { OutlineNode } from '#shared/language/analysis/outline';
import AddIcon from '@mui/icons-material/Add';
import Button from '@mui/material/Button';
import { pickType } from '../../stores/editing/instance-commands';
import { countOf } from '../../ui/components/format';
import { EntriesSection } from './EntriesSection';
import type { FormTarget } from './form-target';
import { EntryRow, FormSection, Hint } from './FormSection';
import { InstanceLink } from './InstanceLink';

/** The form lists only this many instances. The outline in the sidebar lists them all. */
const MAX_LISTED = 8;

interface DocumentFormProps {
  readonly formTarget: FormTarget;
  readonly nodes: readonly OutlineNode[];
}

export function InstancesSection({ formTarget: { documentId, at }, nodes }: DocumentFormProps) {
  const add = (
    <Button
      variant={nodes.length === 0 ? 'contained' : undefined}
      startIcon={<AddIcon />}
      onClick={() => pickType({ documentId, at })}
    >
      Add instance
    </Button>
  );
  return (
    <FormSection title="Instances" action={add}>
      {nodes.length === 0 && <Hint>An instance is one thing to manage, such as a file, a package or a service.</Hint>}
      {nodes.slice(0, MAX_LISTED).map((node) => (
        <EntryRow key={node.id} sx={{ pr: 1 }}>
          <InstanceLink documentId={documentId} node={node} />
        </EntryRow>
      ))}
      {nodes.length > MAX_LISTED && (
        <Hint>And {countOf(nodes.length - MAX_LISTED, 'other')}, which the sidebar lists.</Hint>
      )}
    </FormSection>
  );
}

/** The whole document, or the one inside a group. */
export function DocumentForm({ formTarget, nodes }: DocumentFormProps) {
  return (
    <>
      <InstancesSection formTarget={formTarget} nodes={nodes} />
      <EntriesSection formTarget={formTarget} section="parameters" />
      <EntriesSection formTarget={formTarget} section="variables" />
      {formTarget.at.length === 0 && <EntriesSection formTarget={formTarget} section="outputs" />}
    </>
  );
}
