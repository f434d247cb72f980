import type { Binding } from '../../document/bind';
import type { Document, Instance } from '../../document/document';
import type { ExpandedInstance } from '../../document/expand';
import type { InstanceGraph } from '../../document/instance-graph';
import type { Origin } from '../../document/origin';
import type { CallNode } from '../../expression/ast';
import type { ExpressionError } from '../../expression/error';
import type { Scope } from '../../expression/scope';
import type { Diagnostic } from '../../problem/diagnostic';
import type { KnownType } from './known-type';

export type Condition = 'on' | 'off' | 'unknown';

/** An instance, with everything that is known about it without a run. */
export interface AnalyzedInstance {
  readonly instance: Instance;
  /** The instance after loop expansion: one item for a plain instance, and none for an adapter's child. */
  readonly expansion: readonly ExpandedInstance[];
  readonly known?: KnownType;
  /** For a loop, `on` means that it holds for some iteration. Absent without a condition. */
  readonly condition?: Condition;
  /** The iterations that are certain to run. For a long loop, only a sample. */
  readonly running: readonly ExpandedInstance[];
  /** The items under an adapter's `properties.resources`. */
  readonly adapted: readonly AnalyzedInstance[];
  /** The document of a Group, an Assertion or an Include. */
  readonly child?: AnalysisUnit;
}

/**
 * When an expression is evaluated. `expansion` is for names, dependencies and loop counts, and `instance` for the
 * condition and properties, which are evaluated when the instance runs.
 */
export type EvaluationStage = 'default' | 'variable' | 'function' | 'expansion' | 'instance' | 'output';

export interface EvaluationContext {
  readonly stage: EvaluationStage;
  /** In a loop, the scope of the first iteration. */
  readonly scope: Scope;
  readonly analyzed?: AnalyzedInstance;
}

/** An expression in a document, with its position and its scope. */
export interface ExpressionLocation extends EvaluationContext {
  readonly origin: Origin;
  readonly text: string;
  /** Either the syntax tree or the parse error is set. */
  readonly root?: CallNode;
  readonly parseError?: ExpressionError;
  readonly calls: readonly CallNode[];
}

/** One analysed document with its own namespace: the top-level document, a group's, or an included one. */
export interface AnalysisUnit {
  /** `inline` is an Include's `configurationContent`, and `file` its `configurationFile`, which is another text. */
  readonly kind: 'top' | 'legacy' | 'group' | 'inline' | 'file';
  readonly document: Document;
  readonly binding: Binding;
  readonly graph: InstanceGraph;
  readonly instances: readonly AnalyzedInstance[];
  readonly expressions: readonly ExpressionLocation[];
  /** The engine's own diagnostics, from reading, binding and building the graph. */
  readonly diagnostics: readonly Diagnostic[];
}

/** The unit and those inside it that are written in the same text, outermost first. */
export const unitsIn = (unit: AnalysisUnit): AnalysisUnit[] => [
  unit,
  ...unit.instances.flatMap(({ child }) => (child && child.kind !== 'file' ? unitsIn(child) : [])),
];

/** The unit's instances, with those under its adapters. */
export const analyzedInstancesIn = ({ instances }: AnalysisUnit): AnalyzedInstance[] =>
  instances.flatMap((analyzed) => [analyzed, ...analyzed.adapted]);

/** Every instance in and below the unit, including those of included files. */
export const instancesIn = (unit: AnalysisUnit): Instance[] =>
  analyzedInstancesIn(unit).flatMap(({ instance, child }) => [instance, ...(child ? instancesIn(child) : [])]);
