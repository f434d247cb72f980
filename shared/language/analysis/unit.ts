import type { Binding } from '../../document/bind';
import type { Document, Instance } from '../../document/document';
import type { ExpandedInstance } from '../../document/expand';
import type { InstanceGraph } from '../../document/instance-graph';
import type { Diagnostic } from '../../problem/diagnostic';
import type { KnownType } from './known-type';
import type { ExpressionLocation } from './sites';

export type Condition = 'on' | 'off' | 'unknown';

/** An instance, with what can be known about it short of a run. */
export interface Subject {
  readonly instance: Instance;
  /** One for a plain instance, and none for an adapter's child. */
  readonly members: readonly ExpandedInstance[];
  readonly known?: KnownType;
  /** For a loop, `on` means that it holds for some member. Absent without a condition. */
  readonly condition?: Condition;
  /** The members that are certain to run. Of a long loop, only a sample. */
  readonly running: readonly ExpandedInstance[];
  /** The items under an adapter's `properties.resources`. */
  readonly adapted: readonly Subject[];
  /** The document of a Group, an Assertion or an Include. */
  readonly child?: Unit;
}

/** One document with its own names: the top one, a group's or an included one. */
export interface Unit {
  /** `inline` is an Include's `configurationContent`, and `file` its `configurationFile`, which is another text. */
  readonly kind: 'top' | 'legacy' | 'group' | 'inline' | 'file';
  readonly document: Document;
  readonly binding: Binding;
  readonly plan: InstanceGraph;
  readonly subjects: readonly Subject[];
  readonly sites: readonly ExpressionLocation[];
  /** What the engine's own steps report: reading, binding and planning. */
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

/** Every instance in and below the unit, even those of included files. */
export const instancesIn = (unit: Unit): Instance[] =>
  subjectsIn(unit).flatMap(({ instance, child }) => [instance, ...(child ? instancesIn(child) : [])]);
