import { describeTypes, parameterAt, parameterLabels } from '../../expression/functions/definition';
import { builtInFunctions } from '../../expression/functions/registry';
import { expressionAt } from '../analysis/expression-locations';
import type { InspectionInput } from '../analysis/inspect';
import { cursorAt } from './cursor';
import { functionHelp, userFunctionHelp, type Help } from './help';
import { readPartial } from './open-calls';

export interface Signature {
  /** Its title is the signature, in which each parameter's label occurs. */
  readonly help: Help;
  readonly parameters: readonly { readonly label: string; readonly type?: string }[];
  /** The index of the parameter that is being typed. It is past the last one when the call has too many. */
  readonly active: number;
}

/** The innermost call that the offset is in. */
export async function signatureAt(input: InspectionInput, offset: number): Promise<Signature | undefined> {
  const cursor = await cursorAt(input, offset);
  const location = cursor && expressionAt(cursor.unit.expressions, cursor.origin);
  const call = location && readPartial(cursor.typed).calls.at(-1);
  if (!call) return undefined;
  const { name, position } = call;
  const builtIn = builtInFunctions.get(name);
  if (builtIn) {
    const parameters = parameterLabels(builtIn).map((label, at) => {
      const types = parameterAt(builtIn, at)?.types;
      return { label, type: types && describeTypes(types) };
    });
    const active = builtIn.rest ? Math.min(position, parameters.length - 1) : position;
    return { help: functionHelp(builtIn), parameters, active };
  }
  const userFunction = location.scope.functions?.get(name);
  if (!userFunction) return undefined;
  const parameters = userFunction.parameters.map(({ name: label, type }) => ({ label, type }));
  return { help: userFunctionHelp(name, userFunction), parameters, active: position };
}
