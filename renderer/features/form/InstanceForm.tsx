import { holdsDocument } from '#shared/document/document';
import { isExpression } from '#shared/expression/parse';
import type { KnownType } from '#shared/language/analysis/known-type';
import type { OutlineNode } from '#shared/language/analysis/outline';
import { TypeIndex } from '#shared/language/analysis/type-index';
import { valueAt, type Path, type ValueMap } from '#shared/value/value';
import Box from '@mui/material/Box';
import { useEffect, useMemo, useRef } from 'react';
import { useKnownTypes } from '../../stores/catalog/known-types';
import { nameFocusRequests } from '../../stores/editing/add-instance';
import { editOrWarn } from '../../stores/editing/edit-queue';
import { Mono } from '../../ui/components/layout';
import { Notice } from '../../ui/components/Notice';
import { labelOf } from '../../ui/outline/outline-nodes';
import { Help } from '../../ui/schema-form/FieldLayout';
import { plainText } from '../../ui/schema-form/text-codecs';
import { color, monospaced } from '../../ui/theme/tokens';
import { DependenciesSection } from './DependenciesSection';
import { DocumentForm, InstancesSection } from './DocumentForm';
import { mapAt, type FormTarget } from './form-target';
import { Hint } from './FormSection';
import { NameField } from './NameField';
import { PropertiesSection } from './PropertiesSection';
import { ConditionSection, LoopSection } from './RunSections';

interface HeadingProps {
  readonly formTarget: FormTarget;
  readonly node: OutlineNode;
  readonly known: KnownType | undefined;
}

function InstanceHeading({ formTarget: { documentId, at, data }, node, known }: HeadingProps) {
  const input = useRef<HTMLInputElement>(null);
  const wantsName = nameFocusRequests.use(documentId);
  useEffect(() => {
    if (!wantsName) return;
    input.current?.select();
    nameFocusRequests.set(documentId, false);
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
        onRename={(next) => void editOrWarn(documentId, { kind: 'rename', at, name: next })}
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

interface InstanceFormProps {
  readonly formTarget: FormTarget;
  readonly node: OutlineNode;
  /** The groups around it, outermost first. */
  readonly ancestors: readonly OutlineNode[];
  readonly siblings: readonly OutlineNode[];
}

/** The version of its type that a run would use. */
function useKnownType(type: string, instance: ValueMap): KnownType | undefined {
  const { types } = useKnownTypes();
  const index = useMemo(() => new TypeIndex(types ?? []), [types]);
  const textAt = (...path: Path): string | undefined => {
    const value = valueAt(instance, path);
    return typeof value === 'string' ? value : undefined;
  };
  const directives = { requireAdapter: textAt('directives', 'requireAdapter') };
  return index.choose({ type, requireVersion: textAt('requireVersion'), directives });
}

export function InstanceForm({ formTarget, node, ancestors, siblings }: InstanceFormProps) {
  const { documentId, at, data } = formTarget;
  const known = useKnownType(node.type, data);
  const inner = { documentId, at: [...at, 'properties'], data: mapAt(data, ['properties']) };
  const isAdapted = !ancestors.every(holdsDocument);
  const canBeRead = !isAdapted && ![...ancestors, node].some(({ loop }) => loop);
  const isPlain = !holdsDocument(node) && node.children.length === 0;
  return (
    <>
      {isPlain && !known?.schema && (
        <Notice tone={known ? 'muted' : 'warning'}>
          {known ? 'This type has given no schema' : 'This type is not installed here'}, so its properties are neither
          offered nor checked.
        </Notice>
      )}
      <InstanceHeading formTarget={formTarget} node={node} known={known} />
      {isPlain && <PropertiesSection formTarget={formTarget} node={node} known={known} canBeRead={canBeRead} />}
      {!isPlain &&
        (holdsDocument(node) ? (
          <DocumentForm formTarget={inner} nodes={node.children} />
        ) : (
          <InstancesSection formTarget={inner} nodes={node.children} />
        ))}
      {!isAdapted && (
        <>
          <DependenciesSection documentId={documentId} node={node} siblings={siblings} />
          <ConditionSection formTarget={formTarget} node={node} />
          <LoopSection formTarget={formTarget} node={node} />
        </>
      )}
    </>
  );
}
