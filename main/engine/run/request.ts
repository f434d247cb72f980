import type { SuppliedParameters } from '#shared/document/parameter-source';
import type { Failure } from '#shared/problem/failure';
import type { Operation, RunEvent } from '#shared/run/events';
import type { ParsedText } from '#shared/text/parse';
import type { Source } from '#shared/text/source';
import type { Secret } from '#shared/value/secret';
import type { ValueMap } from '#shared/value/value';
import type { Catalog } from '../catalog/catalog';
import type { Pinned } from './child';
import type { TurnWrapper } from './turn';

/** A document and all that decides its meaning. */
export interface Configuration {
  readonly document: Source;
  /** What to run in place of the text's own value, for a caller that has built a document around it. */
  readonly parsed?: ParsedText;
  /** The document's folder. Without one, an inherited `DSC_CONFIG_ROOT` counts, or else the working directory. */
  readonly configRoot?: string;
  readonly parameters?: SuppliedParameters;
  readonly systemRoot?: string;
  /** Spares a discovery when the caller has made one already. */
  readonly catalog?: Catalog;
}

export interface RunRequest extends Configuration {
  readonly operation: Operation;
  /** How many instances may run at once. By default 1 for a set, and 8 otherwise. */
  readonly parallel?: number;
  /** Go on past a failure with the instances that do not depend on it. */
  readonly keepGoing?: boolean;
  /** Run just these instances, by name or key, and what they depend on. */
  readonly only?: readonly string[];
  /** Where nothing is set, `stateChanged()` gives false and not an error, so that any document can be tested. */
  readonly assumeUnchanged?: boolean;
  readonly wrappers?: readonly TurnWrapper[];
  /** One of the wrappers sees to each turn that `mustElevate`, so such a directive is no reason to fail. */
  readonly mayElevate?: boolean;
  readonly pinned?: Pinned;
  /** Answers `secret()` ahead of this machine's extensions, with what another machine has looked up. */
  readonly givenSecret?: (name: string, vault?: string, extension?: string) => Secret | undefined;
  /** Takes the place of the context's `log` while the run lasts: messages arrive as events. */
  readonly onEvent?: (event: RunEvent) => void;
}

export interface RunResult {
  /** What `config` prints, masked: the results, or the exported document. Absent when nothing is to be printed. */
  readonly printed?: ValueMap;
  /** Every cause, with secrets struck out. Absent after a success, with or without drift. */
  readonly failure?: Failure;
}
