// An instance of one of our PowerShell adapters, whose `resources` run as instances of their own.
import { delimiter, resolve } from 'node:path';
import { z } from 'zod';
import { configRootOf, splitPathList, withVariables } from '#platform/environment';
import type { Instance } from '#shared/document/document';
import { within } from '#shared/document/origin';
import { asLiteral } from '#shared/expression/literal';
import { escapeLiteral } from '#shared/expression/parse';
import type { ResourceEntry } from '#shared/manifest/entry';
import { MODULE_PATH_OVERRIDE } from '#shared/manifest/powershell';
import { typeNameModel } from '#shared/manifest/type-name';
import { Failure } from '#shared/problem/failure';
import type { Operation, ResultState } from '#shared/run/events';
import { readModel } from '#shared/text/read-model';
import { anyObject, looseModel } from '#shared/value/model';
import { toMap } from '#shared/value/plain';
import { asMap, valueAt, without, type Value, type ValueMap } from '#shared/value/value';
import type { Context } from '../context';
import { exportedInstances } from '../resource/exported';
import type { CompletedInstance, InstanceOutput } from './instance-output';
import type { Bound } from './load';

const nestingModel = looseModel({
  resources: z.array(
    looseModel({
      name: z.string().default(''),
      type: typeNameModel,
      properties: anyObject.nullish(),
      requireVersion: z.string().optional(),
    }),
  ),
  psmodulepath: z.string().optional(),
});

export interface Nested {
  /** The outer document, with these instances in place of its own. */
  readonly bound: Bound;
  /** Gives the context in which they are looked up and run. */
  readonly narrow: (context: Context) => Context;
}

/** Starts each relative folder at the document, so that the path means the same in a revert. */
const anchored = (modulePath: string, context: Context): string =>
  splitPathList(modulePath)
    .map((folder) => (folder.startsWith('$') ? folder : resolve(configRootOf(context), folder)))
    .join(delimiter);

/** @param properties The adapter's, once they are evaluated. */
export function readNested({ type: adapter, origin }: Instance, properties: ValueMap, outer: Bound): Nested {
  const at = within(origin, 'properties');
  const reading = readModel(nestingModel, properties, at.parsed, at.path);
  if (!reading.ok) throw new Failure('invalid', reading.diagnostics);
  const { resources, psmodulepath } = reading.model;
  const instances = resources.map(({ name, type, properties: own, requireVersion }, index) => ({
    origin: within(at, 'resources', index),
    name: escapeLiteral(name),
    type,
    requireVersion,
    properties: own ? asMap(asLiteral(own)) : undefined,
    directives: { requireAdapter: adapter },
  }));
  return {
    bound: { ...outer, document: { ...outer.document, instances }, isGroup: () => false },
    narrow: (context) =>
      psmodulepath === undefined
        ? context
        : { ...context, env: withVariables(context.env, { [MODULE_PATH_OVERRIDE]: anchored(psmodulepath, context) }) },
  };
}

const entriesOf = (
  children: readonly CompletedInstance[],
  stateOf: (output: InstanceOutput) => Value | undefined,
): Value[] =>
  children.map(({ expanded, output }) =>
    toMap({ name: expanded.name, type: expanded.instance.type, properties: stateOf(output) ?? null }),
  );

const matches = ({ result }: InstanceOutput): boolean => result.state === 'matches';

interface NestingRun {
  readonly entry: ResourceEntry;
  readonly operation: Operation;
  readonly written: ValueMap;
  readonly children: readonly CompletedInstance[];
  readonly context: Context;
}

/** The result of the adapter's instance, in the shape that Microsoft's adapter gives. */
export function nestingOutput({ entry, operation, written, children, context }: NestingRun): InstanceOutput {
  const restarts = children.flatMap(({ output }) => output.result.restarts);
  const allMatch = children.every(({ output }) => matches(output));
  const outputOf = (state: ResultState, printed: object, reference: Value): InstanceOutput => ({
    result: { state, differing: [], restarts },
    printed: toMap(printed),
    reference,
    children,
  });
  const found = entriesOf(children, ({ result }) => without(asMap(result.actual), '_inDesiredState'));

  switch (operation) {
    case 'get':
      return outputOf('read', { actualState: { result: found } }, toMap({ result: found }));
    case 'test': {
      const verdicts = entriesOf(children, (output) => toMap({ InDesiredState: matches(output) }));
      const actualState = toMap({ result: verdicts, _inDesiredState: allMatch });
      const printed = {
        desiredState: written,
        actualState,
        inDesiredState: allMatch,
        differingProperties: allMatch ? [] : ['resources'],
      };
      return outputOf(allMatch ? 'matches' : 'differs', printed, actualState);
    }
    case 'export': {
      const states = [toMap({ result: children.flatMap(({ output }) => output.reference) })];
      const seconds = children.reduce((sum, child) => sum + child.seconds, 0);
      return {
        ...outputOf('read', { actualState: states }, states),
        exported: exportedInstances(entry, states, seconds, context),
      };
    }
    default: {
      const afterState = toMap({ result: entriesOf(children, ({ printed }) => valueAt(printed, ['afterState'])) });
      const printed = { beforeState: { resources: found }, afterState, changedProperties: allMatch ? [] : ['result'] };
      const state = allMatch ? 'matches' : operation === 'set' ? 'changed' : 'willChange';
      return { ...outputOf(state, printed, afterState), changed: !allMatch };
    }
  }
}
