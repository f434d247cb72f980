import { suppliedFrom, valuesOf } from '#shared/document/parameter-source';
import { isSecureType } from '#shared/expression/parameter-type';
import type { ScopeSet } from '#shared/ipc/scopes';
import { declaredOnly, type Declarations } from '#shared/scopes/declarations';
import { mergeFor, mergeLayers, type Resolution } from '#shared/scopes/merge';
import { EMPTY_MAP, type ValueMap } from '#shared/value/value';

/** The layer name shown for a value that was typed into the form. */
export const THIS_RUN = 'This run';

/** The sources of a document's parameter values: a node, a file and overrides. Kept in memory only. */
export interface ParameterInputs {
  readonly node?: string;
  readonly file?: string;
  readonly overrides: ValueMap;
  /** Kept apart from `overrides`, so that changing a parameter's type cannot reveal a secret. */
  readonly secure: ValueMap;
}

export const NO_INPUTS: ParameterInputs = { overrides: EMPTY_MAP, secure: EMPTY_MAP };

const only = (values: ValueMap, declared: Declarations, secure: boolean): ValueMap =>
  new Map([...values].filter(([name]) => declared.has(name) && isSecureType(declared.get(name)?.type) === secure));

export const typedValues = ({ overrides, secure }: ParameterInputs, declared: Declarations): ValueMap =>
  new Map([...only(overrides, declared, false), ...only(secure, declared, true)]);

export function resolveInputs(
  inputs: ParameterInputs,
  declared: Declarations,
  scopes: ScopeSet | undefined,
): Resolution {
  const file = inputs.file === undefined || !scopes?.file ? [] : [scopes.file];
  const overrides = [...file, { id: THIS_RUN, parameters: suppliedFrom(typedValues(inputs, declared)) }];
  const { parameters, sources } =
    inputs.node !== undefined && scopes?.workspace
      ? mergeFor(scopes.workspace, scopes.layers)(inputs.node, overrides)
      : mergeLayers([], overrides);
  return { parameters: declaredOnly(parameters, declared), sources };
}

/** The values that are not secure, and so may be analysed and saved. */
export const plainValues = ({ parameters }: Resolution, declared: Declarations): ValueMap =>
  only(valuesOf(parameters), declared, false);

export const missingNames = ({ parameters }: Resolution, declared: Declarations): string[] =>
  [...declared]
    .filter(([name, { defaultValue }]) => defaultValue === undefined && !parameters.has(name))
    .map(([name]) => name);
