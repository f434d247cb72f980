import type { OutlineNode } from '#shared/language/analysis/outline';
import LoopIcon from '@mui/icons-material/Repeat';
import Button from '@mui/material/Button';
import { useId } from 'react';
import { editOrWarn } from '../../stores/editing/edit-queue';
import { countOf } from '../../ui/components/format';
import { ExpressionControl } from '../../ui/schema-form/ExpressionControl';
import { SchemaForm } from '../../ui/schema-form/SchemaForm';
import { changesOf, mapAt, type FormTarget } from './form-target';
import { FormSection, Hint } from './FormSection';
import { COPY_SCHEMA } from './model-schemas';

interface SectionProps {
  readonly formTarget: FormTarget;
  readonly node: OutlineNode;
}

const CONDITION_HINTS = {
  on: 'It holds under the present parameters, so the instance runs.',
  off: 'It does not hold under the present parameters, so the instance is skipped.',
  unknown: 'Whether it holds is decided in a run.',
};

export function ConditionSection({ formTarget, node: { condition } }: SectionProps) {
  const id = useId();
  return (
    <FormSection title="Condition">
      <ExpressionControl
        name="Condition"
        id={id}
        describedBy={`${id}-help`}
        value={formTarget.data.get('condition')}
        placeholder="Always runs"
        invalid={false}
        onChange={(value, typed) => changesOf(formTarget)({ path: ['condition'], value, typed })}
      />
      <Hint id={`${id}-help`}>
        {condition ? CONDITION_HINTS[condition] : 'With an expression here, it runs only if that gives true.'}
      </Hint>
    </FormSection>
  );
}

export function LoopSection({ formTarget, node: { loop } }: SectionProps) {
  const { documentId, at, data } = formTarget;
  const isLoop = data.has('copy');
  const toggle = (
    <Button
      startIcon={<LoopIcon />}
      onClick={() => void editOrWarn(documentId, { kind: isLoop ? 'endLoop' : 'startLoop', at })}
    >
      {isLoop ? 'End the loop' : 'Make a loop'}
    </Button>
  );
  const members = loop?.count === undefined ? 'Its members' : countOf(loop.count, 'member');
  return (
    <FormSection title="Loop" action={toggle}>
      <Hint sx={{ mb: isLoop ? 1 : 0 }}>
        {isLoop
          ? `${members}. In an expression, copyIndex() tells them apart, from 0 on.`
          : 'A loop makes several instances of this one.'}
      </Hint>
      {isLoop && (
        <SchemaForm
          expressions
          label="Loop settings"
          schema={COPY_SCHEMA}
          value={mapAt(data, ['copy'])}
          onChange={changesOf(formTarget, 'copy')}
        />
      )}
    </FormSection>
  );
}
