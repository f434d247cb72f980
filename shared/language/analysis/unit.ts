import type { Binding } from '../../document/bind';
import type { Document, Instance } from '../../document/document';
import type { ExpandedInstance } from '../../document/expand';
import type { InstanceGraph } from '../../document/instance-graph';
import type { Diagnostic } from '../../problem/diagnostic';
import type { KnownType } from './known-type';
import type { ExpressionLocation } from './sites';

export type Condition = 'on' | 'off' | 'unknown';

/** An instance, with everything that is known about it without a run. */
export interface Subject {
  readonly instance: Instance;
  /** The instance after loop expansion: one item for a plain instance, and none for an adapter's child. */
  readonly members: readonly ExpandedInstance[];
  readonly known?: KnownType;
  /** For a loop, `on` means that it holds for some iteration. Absent without a condition. */
  readonly condition?: Condition;
  /** The iterations that are certain to run. For a long loop, only a sample. */
  readonly running: readonly ExpandedInstance[];
  /** The items under an adapter's `properties.resources`. */
  readonly adapted: readonly Subject[];
  /** The document of a Group, an Assertion or an Include. */
  readonly child?: Unit;
}

/** One analysed document with its own namespace: the top-level document, a group's, or an included one. */
export interface Unit {
  /** `inline` is an Include's `configurationContent`, and `file` its `configurationFile`, which is another text. */
  readonly kind: 'top' | 'legacy' | 'group' | 'inline' | 'file';
  readonly document: Document;
  readonly binding: Binding;
  readonly plan: InstanceGraph;
  readonly subjects: readonly Subject[];
  readonly sites: readonly ExpressionLocation[];
  /** The engine's own diagnostics, from reading, binding and building the graph. */
  readonly diagnostics: readonly Diagnostic[];
}

/** The unit and those inside it that are written in the same text, outermost first. */
export const unitsIn = (unit: Unit): Unit[] => [
  unit,
  ...unit.subjects.flatMap(({ child }) => (child && child.kind !== 'file' ? unitsIn(child) : [])),
];

/** The unit's instances, with those under its adapters. */
export const subjectsIn = ({ subjects }: Unit): Subject[] =>
  subjects.flatMap((subject) => [subject, ...subject.adapted]);

/** Every instance in and below the unit, including those of included files. */
export const instancesIn = (unit: Unit): Instance[] =>
  subjectsIn(unit).flatMap(({ instance, child }) => [instance, ...(child ? instancesIn(child) : [])]);
