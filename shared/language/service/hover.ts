import { placeAt, type Origin } from '../../document/origin';
import { literalText, type CallNode } from '../../expression/ast';
import { evaluateNode } from '../../expression/evaluate';
import { builtInFunctions } from '../../expression/functions/registry';
import { isSecureType } from '../../expression/parameter-type';
import type { Range } from '../../problem/diagnostic';
import { describeProperties } from '../../schema/properties';
import { SENSITIVE } from '../../schema/sensitive';
import { facetsAt, isMarked } from '../../schema/walk';
import { formatJson } from '../../value/json';
import { formatPath, markSecret, type Value } from '../../value/value';
import { parentOf } from '../analysis/edits';
import { expressionAt } from '../analysis/expression-locations';
import type { DocumentInspection } from '../analysis/inspect';
import { ifKnown } from '../analysis/not-known';
import type { AnalysisUnit, ExpressionLocation } from '../analysis/unit';
import { functionHelp, parameterHelp, propertyHelp, typeHelp, userFunctionHelp, type Help } from './help';
import { covers, locate } from './locate';
import { referencedProperties } from './members';
import { schemaContextAt, type SchemaContext } from './schema-at';

export interface Hover {
  readonly range: Range;
  readonly help?: Help;
  /** The value as JSON, with the current parameters and in a loop's first iteration. Secrets are redacted. */
  readonly value?: string;
}

const MAX_VALUE_LENGTH = 2000;

function shown(value: Value | undefined): string | undefined {
  const text = value === undefined ? undefined : formatJson(value, '  ');
  return text !== undefined && text.length > MAX_VALUE_LENGTH ? `${text.slice(0, MAX_VALUE_LENGTH)}…` : text;
}

/** Whether the origin is in a secure parameter or a sensitive property, where any value counts as a secret. */
function isSecretPlace(origin: Origin, unit: AnalysisUnit): boolean {
  const { schema, path, analyzed } = schemaContextAt(unit, origin);
  if (!analyzed) return path[0] === 'parameters' && isSecureType(unit.document.parameters.get(String(path[1]))?.type);
  return schema !== undefined && path.some((_, at) => isMarked(facetsAt(schema, path.slice(0, at + 1)), SENSITIVE));
}

async function callHelp(
  call: CallNode,
  location: ExpressionLocation,
  unit: AnalysisUnit,
  isUnder: (range: Range) => boolean,
): Promise<Help | undefined> {
  const { name, nameRange, args, accessors } = call;
  if (isUnder(nameRange)) {
    const [builtIn, userFunction] = [builtInFunctions.get(name), location.scope.functions?.get(name)];
    return builtIn ? functionHelp(builtIn) : userFunction && userFunctionHelp(name, userFunction);
  }
  const at = accessors.findIndex(({ key }) => isUnder(key.range));
  if (at >= 0) {
    const rows = await referencedProperties({ ...call, accessors: accessors.slice(0, at) }, location, unit);
    const row = rows.find((candidate) => candidate.name === literalText(accessors[at]?.key));
    return row && propertyHelp(row);
  }
  const parameterName = name === 'parameters' && location.stage !== 'function' ? literalText(args[0]) : undefined;
  const parameter = parameterName === undefined ? undefined : unit.document.parameters.get(parameterName);
  return parameter && parameterHelp(parameterName ?? '', parameter);
}

async function expressionHover(
  location: ExpressionLocation,
  unit: AnalysisUnit,
  offset: number,
): Promise<Hover | undefined> {
  const isUnder = (range: Range): boolean => covers(placeAt(location.origin, range).range, offset);
  const call = location.calls.findLast(({ range }) => isUnder(range)) ?? location.root;
  if (!call) return undefined;
  const value = await ifKnown(evaluateNode(call, location.scope));
  return {
    range: placeAt(location.origin, call.range).range,
    help: await callHelp(call, location, unit, isUnder),
    value: shown(value !== undefined && isSecretPlace(location.origin, unit) ? markSecret(value) : value),
  };
}

/** Help for the key at the origin, from the schema of the object that holds it. */
export function keyHelp({ schema, path }: SchemaContext, origin: Origin): Help | undefined {
  const row = schema && describeProperties(schema, path).find(({ name }) => name === origin.path.at(-1));
  return row && propertyHelp(row);
}

function keyHover(origin: Origin, unit: AnalysisUnit): Omit<Hover, 'range'> {
  const { document, binding } = unit;
  const key = String(origin.path.at(-1));
  const { schema, path, analyzed } = schemaContextAt(unit, parentOf(origin));
  const section = analyzed ? undefined : formatPath(path);
  if (section === 'variables') return { value: shown(binding.variables.get(key)) };
  if (section === 'parameters') {
    return { help: parameterHelp(key, document.parameters.get(key) ?? {}), value: shown(binding.parameters.get(key)) };
  }
  return { help: keyHelp({ schema, path }, origin) };
}

function valueHover(origin: Origin, unit: AnalysisUnit): Omit<Hover, 'range'> {
  const { instancePath = [], analyzed } = schemaContextAt(unit, origin);
  return { help: formatPath(instancePath) === 'type' && analyzed?.known ? typeHelp(analyzed.known.entry) : undefined };
}

export async function hoverAt({ top }: DocumentInspection, offset: number): Promise<Hover | undefined> {
  const { unit, origin, part } = locate(top, offset);
  const location = part === 'value' ? expressionAt(unit.expressions, origin) : undefined;
  const hover = location
    ? await expressionHover(location, unit, offset)
    : { range: placeAt(origin, part).range, ...(part === 'key' ? keyHover : valueHover)(origin, unit) };
  return (hover?.help ?? hover?.value) === undefined ? undefined : hover;
}
