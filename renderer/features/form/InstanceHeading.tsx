import { isExpression } from '#shared/expression/parse';
import type { KnownType } from '#shared/language/analysis/known-type';
import type { OutlineNode } from '#shared/language/analysis/outline';
import Box from '@mui/material/Box';
import { useEffect, useRef } from 'react';
import { namingRequests } from '../../stores/editing/adding';
import { act } from '../../stores/editing/edit-queue';
import { Mono } from '../../ui/components/layout';
import { labelOf } from '../../ui/outline/outline-nodes';
import { Help } from '../../ui/schema-form/FieldLayout';
import { plainText } from '../../ui/schema-form/text-codecs';
import { color, monospaced } from '../../ui/theme/tokens';
import { Hint } from './FormSection';
import { NameField } from './NameField';
import type { FormSubject } from './subject';

interface HeadingProps {
  readonly subject: FormSubject;
  readonly node: OutlineNode;
  readonly known: KnownType | undefined;
}

export function InstanceHeading({ subject: { documentId, at, data }, node, known }: HeadingProps) {
  const input = useRef<HTMLInputElement>(null);
  const wantsName = namingRequests.use(documentId);
  useEffect(() => {
    if (!wantsName) return;
    input.current?.select();
    namingRequests.set(documentId, false);
  }, [wantsName, documentId]);

  const name = plainText(data.get('name') ?? node.name);
  const look = isExpression(name)
    ? { ...monospaced, color: color.syntaxExpression }
    : { fontSize: 15, fontWeight: 600 };
  return (
    <Box sx={{ display: 'grid', gridTemplateColumns: 'minmax(0, 1fr)', gap: 0.5, pt: 1.5, pb: 0.5, pl: 1.5, pr: 0.75 }}>
      <NameField
        label="Name of the instance"
        name={name}
        inputRef={input}
        onRename={(next) => void act(documentId, { kind: 'rename', at, name: next })}
        sx={{ height: 32, '& input': look }}
      />
      {isExpression(name) && labelOf(node) !== name && <Hint>This gives: {labelOf(node)}</Hint>}
      <Help title={known?.entry.description}>
        <Mono sx={{ color: color.text, mr: 1 }}>{node.type}</Mono>
        {known?.entry.description}
      </Help>
    </Box>
  );
}
