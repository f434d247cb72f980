import type { OutlineNode } from '#shared/language/analysis/outline';
import LoopIcon from '@mui/icons-material/Repeat';
import Button from '@mui/material/Button';
import { useId } from 'react';
import { act } from '../../stores/editing/edit-queue';
import { countOf } from '../../ui/components/format';
import { ExpressionControl } from '../../ui/schema-form/ExpressionControl';
import { SchemaForm } from '../../ui/schema-form/SchemaForm';
import { FormSection, Hint } from './FormSection';
import { COPY_SCHEMA } from './model-schemas';
import { changesOf, mapAt, type FormSubject } from './subject';

interface SectionProps {
  readonly subject: FormSubject;
  readonly node: OutlineNode;
}

const VERDICTS = {
  on: 'It holds under the present parameters, so the instance runs.',
  off: 'It does not hold under the present parameters, so the instance is skipped.',
  unknown: 'Whether it holds is decided in a run.',
};

export function ConditionSection({ subject, node: { condition } }: SectionProps) {
  const id = useId();
  return (
    <FormSection title="Condition">
      <ExpressionControl
        name="Condition"
        id={id}
        describedBy={`${id}-help`}
        value={subject.data.get('condition')}
        placeholder="Always runs"
        invalid={false}
        onChange={(value, typed) => changesOf(subject)({ path: ['condition'], value, typed })}
      />
      <Hint id={`${id}-help`}>
        {condition ? VERDICTS[condition] : 'With an expression here, it runs only if that gives true.'}
      </Hint>
    </FormSection>
  );
}

export function LoopSection({ subject, node: { loop } }: SectionProps) {
  const { documentId, at, data } = subject;
  const isLoop = data.has('copy');
  const toggle = (
    <Button
      startIcon={<LoopIcon />}
      onClick={() => void act(documentId, { kind: isLoop ? 'endLoop' : 'startLoop', at })}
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
          onChange={changesOf(subject, 'copy')}
        />
      )}
    </FormSection>
  );
}
