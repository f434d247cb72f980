import { holdsDocument } from '#shared/document/document';
import type { KnownType } from '#shared/language/analysis/known-type';
import type { OutlineNode } from '#shared/language/analysis/outline';
import { TypeIndex } from '#shared/language/analysis/type-index';
import { valueAt, type Path, type ValueMap } from '#shared/value/value';
import { useMemo } from 'react';
import { useKnownTypes } from '../../stores/catalog/known-types';
import { Notice } from '../../ui/components/Notice';
import { DependenciesSection } from './DependenciesSection';
import { DocumentForm, InstancesSection } from './DocumentForm';
import { InstanceHeading } from './InstanceHeading';
import { PropertiesSection } from './PropertiesSection';
import { ConditionSection, LoopSection } from './RunSections';
import { mapAt, type FormSubject } from './subject';

interface InstanceFormProps {
  readonly subject: FormSubject;
  readonly node: OutlineNode;
  /** The groups around it, outermost first. */
  readonly holders: readonly OutlineNode[];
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

export function InstanceForm({ subject, node, holders, siblings }: InstanceFormProps) {
  const { documentId, at, data } = subject;
  const known = useKnownType(node.type, data);
  const inner = { documentId, at: [...at, 'properties'], data: mapAt(data, ['properties']) };
  const isAdapted = !holders.every(holdsDocument);
  const canBeRead = !isAdapted && ![...holders, node].some(({ loop }) => loop);
  const isPlain = !holdsDocument(node) && node.children.length === 0;
  return (
    <>
      {isPlain && !known?.schema && (
        <Notice tone={known ? 'muted' : 'warning'}>
          {known ? 'This type has given no schema' : 'This type is not installed here'}, so its properties are neither
          offered nor checked.
        </Notice>
      )}
      <InstanceHeading subject={subject} node={node} known={known} />
      {isPlain && <PropertiesSection subject={subject} node={node} known={known} canBeRead={canBeRead} />}
      {!isPlain &&
        (holdsDocument(node) ? (
          <DocumentForm subject={inner} nodes={node.children} />
        ) : (
          <InstancesSection subject={inner} nodes={node.children} />
        ))}
      {!isAdapted && (
        <>
          <DependenciesSection documentId={documentId} node={node} siblings={siblings} />
          <ConditionSection subject={subject} node={node} />
          <LoopSection subject={subject} node={node} />
        </>
      )}
    </>
  );
}
