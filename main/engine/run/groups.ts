import { builtInNamed } from '#resources/built-ins';
import { groupKindOf, type Instance } from '#shared/document/document';
import { errorAt } from '#shared/document/origin';
import { DOCUMENT_SCHEMA_URI } from '#shared/document/schema-uri';
import { Failure } from '#shared/problem/failure';
import type { Operation, ResultState } from '#shared/run/events';
import { toMap } from '#shared/value/plain';
import { isList, valueAt, type Value } from '#shared/value/value';
import { referenceTo, type CompletedInstance, type InstanceOutput } from './instance-output';
import { resultEntry } from './printed';

type Children = readonly CompletedInstance[];

/** Runs the child document, and fails if any of it does. A `quiet` pass only reads, and emits no events. */
export type RunChild = (operation: Operation, options?: { readonly quiet: boolean }) => Promise<Children>;

/**
 * Whether an instance, or any inside it, has one of these kinds of access to files. What an Include holds is not known
 * until it is reached.
 */
export function accessesFiles(
  type: Value | undefined,
  properties: Value | undefined,
  kinds: readonly string[],
): boolean {
  if (typeof type !== 'string') return false;
  const groupKind = groupKindOf(type);
  if (groupKind === undefined) return kinds.includes(builtInNamed(type)?.fileAccess ?? '');
  const children = valueAt(properties, ['resources']);
  if (groupKind === 'assertion') return false;
  return (
    !isList(children) || children.some((it) => accessesFiles(valueAt(it, ['type']), valueAt(it, ['properties']), kinds))
  );
}

const matches = ({ output }: CompletedInstance): boolean => output.result.state === 'matches';

const actualStateOf = ({ output: { printed } }: CompletedInstance): Value =>
  isList(printed) ? printed : (valueAt(printed, ['actualState']) ?? null);

function outputOf(children: Children, state: ResultState, printed: Value, reference: Value): InstanceOutput {
  const restarts = children.flatMap(({ output }) => output.result.restarts);
  return { result: { state, differing: [], restarts }, printed, reference, children };
}

function listOutput(children: Children, state: ResultState, entries: readonly Value[]): InstanceOutput {
  return outputOf(children, state, entries, referenceTo(entries));
}

function testOutput(children: Children, desiredState: Value, actualState: Value): InstanceOutput {
  const inDesiredState = children.every(matches);
  const differingProperties = inDesiredState ? [] : ['resources'];
  const printed = toMap({ desiredState, actualState, inDesiredState, differingProperties });
  return outputOf(children, inDesiredState ? 'matches' : 'differs', printed, actualState);
}

function setOutput(children: Children, beforeState: Value, otherwise: ResultState): InstanceOutput {
  const afterState = children.map(resultEntry);
  const printed = toMap({ beforeState, afterState, changedProperties: [] });
  return {
    ...outputOf(children, children.every(matches) ? 'matches' : otherwise, printed, afterState),
    changed: false,
  };
}

function unmet(children: Children): CompletedInstance[] {
  return children
    .filter((child) => !matches(child))
    .flatMap((child) => (child.output.children ? unmet(child.output.children) : [child]));
}

/** A child in the shape of a get's result. */
const stateEntry = ({ expanded }: CompletedInstance, actualState: Value): Value =>
  toMap({ name: expanded.name, type: expanded.instance.type, result: { actualState } });

async function runAssertion(operation: Operation, written: Value, runChild: RunChild): Promise<InstanceOutput> {
  const tests = await runChild('test');
  const causes = unmet(tests).map(({ expanded: { name, instance }, output }) => {
    const { differing } = output.result;
    const detail = differing.length > 0 ? ` It differs in: ${differing.join(', ')}.` : '';
    return errorAt(
      instance.origin,
      'assertion',
      `The assertion does not hold: '${name}' (${instance.type}) is not in the desired state.${detail}`,
    );
  });
  if (causes.length > 0) throw new Failure('failed', causes);

  const seen = tests.map((test) => stateEntry(test, actualStateOf(test)));
  switch (operation) {
    case 'get':
      return listOutput(tests, 'matches', seen);
    case 'test': {
      const resources = tests.map((test) => ({
        type: test.expanded.instance.type,
        name: test.expanded.name,
        properties: actualStateOf(test),
      }));
      return testOutput(tests, written, toMap({ $schema: DOCUMENT_SCHEMA_URI, contentVersion: '1.0.0', resources }));
    }
    case 'export':
      return listOutput(tests, 'matches', []);
    default:
      return setOutput(tests, seen, 'differs');
  }
}

interface GroupRequest {
  readonly instance: Instance;
  readonly operation: Operation;
  /** Its properties, for the result to repeat. */
  readonly written: Value;
  /** Microsoft's engine reads all children before it sets any. A plan has each child's state already. */
  readonly readsFirst: boolean;
}

/** Runs a Group, an Assertion or an Include. */
export async function runGroup(
  { instance, operation, written, readsFirst }: GroupRequest,
  runChild: RunChild,
): Promise<InstanceOutput> {
  const kind = groupKindOf(instance.type);
  if (kind === 'assertion') return runAssertion(operation, written, runChild);

  if (operation === 'set' || operation === 'preview') {
    const read = readsFirst ? await runChild('get', { quiet: true }) : undefined;
    const children = await runChild(operation);
    const stateBefore = ({ output }: CompletedInstance): Value =>
      output.result.actual ?? valueAt(output.printed, ['beforeState']) ?? null;
    const beforeState = read?.map(resultEntry) ?? children.map((child) => stateEntry(child, stateBefore(child)));
    return setOutput(children, beforeState, operation === 'set' ? 'changed' : 'willChange');
  }

  const children = await runChild(operation);
  if (operation === 'export') {
    const exported = children.flatMap(({ output }) => output.exported ?? []);
    const states = exported.map((item) => item.get('properties') ?? null);
    return { ...outputOf(children, 'read', exported, states), exported };
  }
  const entries = children.map(resultEntry);
  if (operation === 'get') return listOutput(children, 'read', entries);
  if (kind === 'include') return listOutput(children, children.every(matches) ? 'matches' : 'differs', entries);
  return testOutput(children, written, entries);
}
