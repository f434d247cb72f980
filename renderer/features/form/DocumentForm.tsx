import type { OutlineNode } from '#shared/language/analysis/outline';
import AddIcon from '@mui/icons-material/Add';
import Button from '@mui/material/Button';
import { pickType } from '../../stores/editing/instance-commands';
import { countOf } from '../../ui/components/format';
import { EntriesSection } from './EntriesSection';
import { EntryRow, FormSection, Hint } from './FormSection';
import { InstanceLink } from './InstanceLink';
import type { FormSubject } from './subject';

/** The outline lists them all, however many there are. */
const MOST_LISTED = 8;

interface DocumentFormProps {
  readonly subject: FormSubject;
  readonly nodes: readonly OutlineNode[];
}

export function InstancesSection({ subject: { documentId, at }, nodes }: DocumentFormProps) {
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
      {nodes.slice(0, MOST_LISTED).map((node) => (
        <EntryRow key={node.id} sx={{ pr: 1 }}>
          <InstanceLink documentId={documentId} node={node} />
        </EntryRow>
      ))}
      {nodes.length > MOST_LISTED && (
        <Hint>And {countOf(nodes.length - MOST_LISTED, 'other')}, which the sidebar lists.</Hint>
      )}
    </FormSection>
  );
}

/** The whole document, or the one inside a group. */
export function DocumentForm({ subject, nodes }: DocumentFormProps) {
  return (
    <>
      <InstancesSection subject={subject} nodes={nodes} />
      <EntriesSection subject={subject} section="parameters" />
      <EntriesSection subject={subject} section="variables" />
      {subject.at.length === 0 && <EntriesSection subject={subject} section="outputs" />}
    </>
  );
}
