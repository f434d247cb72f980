import { isSecureType } from '../expression/parameter-type';
import type { Machine, Names, Scope, UserFunction } from '../expression/scope';
import { formatCycle } from '../graph/order';
import type { Diagnostic, Place } from '../problem/diagnostic';
import { errorDiagnostic, failure, Failure } from '../problem/failure';
import { didYouMean } from '../problem/suggest';
import { markSecret, type Value } from '../value/value';
import type { Document, Instance } from './document';
import { DiagnosticCollector, evaluateAt } from './evaluate-at';
import { errorAt, placeAt, within, type Origin } from './origin';
import { outerNameHint, type Section } from './outer-names';
import { whyInvalid } from './parameter-check';
import type { SuppliedParameters } from './parameter-source';

export interface Binding {
  /** Reading a name whose evaluation failed throws that name's diagnostic. */
  readonly scope: Scope;
  /** The parameters and variables that have a value. */
  readonly parameters: ReadonlyMap<string, Value>;
  readonly variables: ReadonlyMap<string, Value>;
  readonly diagnostics: readonly Diagnostic[];
}

/** Where a document is nested, and when it runs. */
export interface BindOptions {
  readonly time?: Date;
  /** The groups and Includes that lead to the document, from the outermost. */
  readonly holders?: readonly Instance[];
}

/** Evaluates each parameter and variable once, on first read, so they can be declared in any order. */
class Binder {
  readonly scope: Scope;
  private readonly values = new Map<string, Promise<Value | undefined>>();
  private readonly pending = new Map<string, string>();

  constructor(
    private readonly document: Document,
    private readonly supplied: SuppliedParameters,
    base: Scope,
    private readonly options: BindOptions,
  ) {
    this.scope = { ...base, parameters: this.names('parameters'), variables: this.names('variables') };
  }

  read(section: Section, name: string): Promise<Value | undefined> {
    const id = `${section}.${name}`;
    if (this.pending.has(id)) return Promise.reject(this.cycleFrom(id, within(this.document.origin, section, name)));
    const value = this.values.get(id) ?? this.compute(id, section, name);
    this.values.set(id, value);
    return value;
  }

  private names(section: Section): Names {
    return {
      declared: new Set(this.document[section].keys()),
      read: (name) => this.read(section, name),
      outerHint: (name) => outerNameHint(this.options.holders ?? [], section, name),
    };
  }

  private async compute(id: string, section: Section, name: string): Promise<Value | undefined> {
    this.pending.set(id, name);
    // Continue on a fresh stack, so that a long chain of variables cannot overflow it.
    await Promise.resolve();
    const origin = within(this.document.origin, section, name);
    try {
      if (section === 'parameters') return await this.parameter(name, origin);
      return await evaluateAt(origin, this.document.variables.get(name) ?? null, this.scope);
    } finally {
      this.pending.delete(id);
    }
  }

  private async parameter(name: string, origin: Origin): Promise<Value | undefined> {
    const parameter = this.document.parameters.get(name) ?? {};
    const checked = (value: Value, placeOf: () => Place): Value => {
      const reason = whyInvalid(value, parameter);
      if (reason)
        throw failure('binding', `The parameter '${name}' ${reason}.`, { code: 'invalid-parameter', place: placeOf() });
      return isSecureType(parameter.type) ? markSecret(value) : value;
    };
    const supplied = this.supplied.get(name);
    if (supplied) return checked(supplied.value, () => supplied.valuePlace ?? placeAt(origin, 'key'));
    if (parameter.defaultValue === undefined) return undefined;
    const at = within(origin, 'defaultValue');
    return checked(
      await evaluateAt(at, parameter.defaultValue, { ...this.scope, now: () => this.options.time ?? new Date() }),
      () => placeAt(at),
    );
  }

  private cycleFrom(id: string, origin: Origin): Failure {
    const names = [...this.pending.values()].slice([...this.pending.keys()].indexOf(id));
    return new Failure('binding', [
      errorAt(origin, 'cycle', `These values are defined by each other: ${formatCycle(names)}.`),
    ]);
  }
}

function userFunctions({ functions, origin }: Document, collector: DiagnosticCollector): Map<string, UserFunction> {
  const byFullName = new Map<string, UserFunction>();
  for (const [index, { namespace, members }] of functions.entries()) {
    for (const [member, { parameters = [], output }] of members) {
      const name = `${namespace}.${member}`;
      if (byFullName.has(name)) {
        const place = placeAt(within(origin, 'functions', index, 'members', member), 'key');
        collector.add(errorDiagnostic('duplicate-function', `The function '${name}' is defined twice.`, { place }));
      }
      byFullName.set(name, { parameters, output });
    }
  }
  return byFullName;
}

export function undeclaredParameterErrors({ parameters }: Document, supplied: SuppliedParameters): Diagnostic[] {
  return [...supplied]
    .filter(([name]) => !parameters.has(name))
    .map(([name, { namePlace }]) =>
      errorDiagnostic(
        'unknown-parameter',
        `A value is supplied for '${name}', but the document has no such parameter.`,
        {
          place: namePlace,
          hint: didYouMean(name, parameters.keys()),
        },
      ),
    );
}

/** Evaluates every parameter and variable, used or not, and reports each failure. */
export async function bindDocument(
  document: Document,
  supplied: SuppliedParameters,
  machine?: Machine,
  options: BindOptions = {},
): Promise<Binding> {
  const collector = new DiagnosticCollector();
  collector.add(...undeclaredParameterErrors(document, supplied));
  const binder = new Binder(document, supplied, { machine, functions: userFunctions(document, collector) }, options);
  const valuesOf = async (section: Section): Promise<Map<string, Value>> => {
    const values = new Map<string, Value>();
    for (const name of document[section].keys()) {
      const value = await collector.attempt(() => binder.read(section, name));
      if (value !== undefined) values.set(name, value);
    }
    return values;
  };
  const parameters = await valuesOf('parameters');
  const variables = await valuesOf('variables');
  return { scope: binder.scope, parameters, variables, diagnostics: collector.diagnostics };
}
