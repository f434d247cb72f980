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
import type { Inspection } from '../analysis/inspect';
import { ifKnown } from '../analysis/not-known';
import { siteAt, type ExpressionLocation } from '../analysis/sites';
import type { Unit } from '../analysis/unit';
import { functionHelp, parameterHelp, propertyHelp, typeHelp, userFunctionHelp, type Help } from './help';
import { covers, locate } from './locate';
import { referencedProperties } from './members';
import { describedAt, type Described } from './schema-at';

export interface Hover {
  readonly range: Range;
  readonly help?: Help;
  /** The value as JSON, with the current parameters and in a loop's first iteration. Secrets are redacted. */
  readonly value?: string;
}

const LONGEST_VALUE = 2000;

function shown(value: Value | undefined): string | undefined {
  const text = value === undefined ? undefined : formatJson(value, '  ');
  return text !== undefined && text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text;
}

/** Whether the origin is in a secure parameter or a sensitive property, where any value counts as a secret. */
function isSecretPlace(origin: Origin, unit: Unit): boolean {
  const { schema, path, subject } = describedAt(unit, origin);
  if (!subject) return path[0] === 'parameters' && isSecureType(unit.document.parameters.get(String(path[1]))?.type);
  return schema !== undefined && path.some((_, at) => isMarked(facetsAt(schema, path.slice(0, at + 1)), SENSITIVE));
}

async function callHelp(
  call: CallNode,
  site: ExpressionLocation,
  unit: Unit,
  isUnder: (range: Range) => boolean,
): Promise<Help | undefined> {
  const { name, nameRange, args, accessors } = call;
  if (isUnder(nameRange)) {
    const [builtIn, userFunction] = [builtInFunctions.get(name), site.scope.functions?.get(name)];
    return builtIn ? functionHelp(builtIn) : userFunction && userFunctionHelp(name, userFunction);
  }
  const at = accessors.findIndex(({ key }) => isUnder(key.range));
  if (at >= 0) {
    const rows = await referencedProperties({ ...call, accessors: accessors.slice(0, at) }, site, unit);
    const row = rows.find((candidate) => candidate.name === literalText(accessors[at]?.key));
    return row && propertyHelp(row);
  }
  const parameterName = name === 'parameters' && site.stage !== 'function' ? literalText(args[0]) : undefined;
  const parameter = parameterName === undefined ? undefined : unit.document.parameters.get(parameterName);
  return parameter && parameterHelp(parameterName ?? '', parameter);
}

async function expressionHover(site: ExpressionLocation, unit: Unit, offset: number): Promise<Hover | undefined> {
  const isUnder = (range: Range): boolean => covers(placeAt(site.origin, range).range, offset);
  const call = site.calls.findLast(({ range }) => isUnder(range)) ?? site.root;
  if (!call) return undefined;
  const value = await ifKnown(evaluateNode(call, site.scope));
  return {
    range: placeAt(site.origin, call.range).range,
    help: await callHelp(call, site, unit, isUnder),
    value: shown(value !== undefined && isSecretPlace(site.origin, unit) ? markSecret(value) : value),
  };
}

/** Help for the key at the origin, from the schema of the object that holds it. */
export function keyHelp({ schema, path }: Described, origin: Origin): Help | undefined {
  const row = schema && describeProperties(schema, path).find(({ name }) => name === origin.path.at(-1));
  return row && propertyHelp(row);
}

function keyHover(origin: Origin, unit: Unit): Omit<Hover, 'range'> {
  const { document, binding } = unit;
  const key = String(origin.path.at(-1));
  const { schema, path, subject } = describedAt(unit, parentOf(origin));
  const section = subject ? undefined : formatPath(path);
  if (section === 'variables') return { value: shown(binding.variables.get(key)) };
  if (section === 'parameters') {
    return { help: parameterHelp(key, document.parameters.get(key) ?? {}), value: shown(binding.parameters.get(key)) };
  }
  return { help: keyHelp({ schema, path }, origin) };
}

function valueHover(origin: Origin, unit: Unit): Omit<Hover, 'range'> {
  const { instancePath = [], subject } = describedAt(unit, origin);
  return { help: formatPath(instancePath) === 'type' && subject?.known ? typeHelp(subject.known.entry) : undefined };
}

export async function hoverAt({ top }: Inspection, offset: number): Promise<Hover | undefined> {
  const { unit, origin, part } = locate(top, offset);
  const site = part === 'value' ? siteAt(unit.sites, origin) : undefined;
  const hover = site
    ? await expressionHover(site, unit, offset)
    : { range: placeAt(origin, part).range, ...(part === 'key' ? keyHover : valueHover)(origin, unit) };
  return (hover?.help ?? hover?.value) === undefined ? undefined : hover;
}
