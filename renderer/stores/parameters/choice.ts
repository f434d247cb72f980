import { suppliedFrom, valuesOf } from '#shared/document/parameter-source';
import { isSecureType } from '#shared/expression/parameter-type';
import type { ScopeSet } from '#shared/ipc/scopes';
import { declaredOnly, type Declarations } from '#shared/scopes/declarations';
import { mergeFor, mergeLayers, type Resolution } from '#shared/scopes/merge';
import { EMPTY_MAP, type ValueMap } from '#shared/value/value';

/** What the sources call a value that was typed in the form. */
export const THIS_RUN = 'This run';

/** Where a document's runs get their values. It lives in memory only. */
export interface Choice {
  readonly node?: string;
  readonly file?: string;
  readonly overrides: ValueMap;
  /** Apart from the others, so that a change of the parameter's type cannot bring one into view. */
  readonly secure: ValueMap;
}

export const NO_CHOICE: Choice = { overrides: EMPTY_MAP, secure: EMPTY_MAP };

const only = (values: ValueMap, declared: Declarations, secure: boolean): ValueMap =>
  new Map([...values].filter(([name]) => declared.has(name) && isSecureType(declared.get(name)?.type) === secure));

export const typedValues = ({ overrides, secure }: Choice, declared: Declarations): ValueMap =>
  new Map([...only(overrides, declared, false), ...only(secure, declared, true)]);

export function resolveChoice(choice: Choice, declared: Declarations, scopes: ScopeSet | undefined): Resolution {
  const file = choice.file === undefined || !scopes?.file ? [] : [scopes.file];
  const overrides = [...file, { id: THIS_RUN, parameters: suppliedFrom(typedValues(choice, declared)) }];
  const { parameters, sources } =
    choice.node !== undefined && scopes?.workspace
      ? mergeFor(scopes.workspace, scopes.layers)(choice.node, overrides)
      : mergeLayers([], overrides);
  return { parameters: declaredOnly(parameters, declared), sources };
}

/** All but the secure values: what may be analysed and saved. */
export const plainValues = ({ parameters }: Resolution, declared: Declarations): ValueMap =>
  only(valuesOf(parameters), declared, false);

export const missingNames = ({ parameters }: Resolution, declared: Declarations): string[] =>
  [...declared]
    .filter(([name, { defaultValue }]) => defaultValue === undefined && !parameters.has(name))
    .map(([name]) => name);
