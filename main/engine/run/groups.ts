import { groupKindOf, type Instance } from '#shared/document/document';
import { errorAt } from '#shared/document/origin';
import { DOCUMENT_SCHEMA_URI } from '#shared/document/schema-uri';
import { Failure } from '#shared/problem/failure';
import type { Operation, ResultState } from '#shared/run/events';
import { toMap } from '#shared/value/plain';
import { isList, valueAt, type Value } from '#shared/value/value';
import { resultEntry } from './printed';
import { referenceTo, type Finished, type Step } from './step';

/** Runs the child document, and fails if any of it does. A `quiet` pass only reads, and nobody is told of it. */
export type RunChild = (operation: Operation, options?: { readonly quiet: boolean }) => Promise<readonly Finished[]>;

const isSettled = ({ step }: Finished): boolean => step.state === 'matches';
const actualStateOf = ({ step: { result } }: Finished): Value =>
  isList(result) ? result : (valueAt(result, ['actualState']) ?? null);

function stepOf(children: readonly Finished[], state: ResultState, result: Value, reference: Value): Step {
  return { state, result, reference, children, differing: [], restarts: children.flatMap(({ step }) => step.restarts) };
}

function listStep(children: readonly Finished[], state: ResultState, entries: readonly Value[]): Step {
  return stepOf(children, state, entries, referenceTo(entries));
}

function testStep(children: readonly Finished[], desiredState: Value, actualState: Value): Step {
  const inDesiredState = children.every(isSettled);
  const result = toMap({
    desiredState,
    actualState,
    inDesiredState,
    differingProperties: inDesiredState ? [] : ['resources'],
  });
  return stepOf(children, inDesiredState ? 'matches' : 'differs', result, actualState);
}

function setStep(children: readonly Finished[], beforeState: Value, unsettled: ResultState): Step {
  const afterState = children.map(resultEntry);
  const result = toMap({ beforeState, afterState, changedProperties: [] });
  return { ...stepOf(children, children.every(isSettled) ? 'matches' : unsettled, result, afterState), changed: false };
}

function unmet(children: readonly Finished[]): Finished[] {
  return children
    .filter((child) => !isSettled(child))
    .flatMap((child) => (child.step.children ? unmet(child.step.children) : [child]));
}

async function assertionStep(operation: Operation, written: Value, runChild: RunChild): Promise<Step> {
  const tests = await runChild('test');
  const causes = unmet(tests).map(({ member: { name, instance }, step: { differing } }) => {
    const detail = differing.length > 0 ? ` It differs in: ${differing.join(', ')}.` : '';
    return errorAt(
      instance.origin,
      'assertion',
      `The assertion does not hold: '${name}' (${instance.type}) is not in the desired state.${detail}`,
    );
  });
  if (causes.length > 0) throw new Failure('failed', causes);

  const seen = tests.map((test) =>
    toMap({ name: test.member.name, type: test.member.instance.type, result: { actualState: actualStateOf(test) } }),
  );
  switch (operation) {
    case 'get':
      return listStep(tests, 'matches', seen);
    case 'test': {
      const resources = tests.map((test) => ({
        type: test.member.instance.type,
        name: test.member.name,
        properties: actualStateOf(test),
      }));
      return testStep(tests, written, toMap({ $schema: DOCUMENT_SCHEMA_URI, contentVersion: '1.0.0', resources }));
    }
    case 'export':
      return listStep(tests, 'matches', []);
    default:
      return setStep(tests, seen, 'differs');
  }
}

/** The step of a Group, an Assertion or an Include. `written` is its properties, for the result to repeat. */
export async function groupStep(
  instance: Instance,
  operation: Operation,
  written: Value,
  runChild: RunChild,
): Promise<Step> {
  const kind = groupKindOf(instance.type);
  if (kind === 'assertion') return assertionStep(operation, written, runChild);
  if (operation === 'set' || operation === 'preview') {
    const before = await runChild('get', { quiet: true });
    return setStep(await runChild(operation), before.map(resultEntry), operation === 'set' ? 'changed' : 'willChange');
  }
  const children = await runChild(operation);
  if (operation === 'export') {
    const exported = children.flatMap(({ step }) => step.exported ?? []);
    const states = exported.map((item) => item.get('properties') ?? null);
    return { ...stepOf(children, 'read', exported, states), exported };
  }
  const entries = children.map(resultEntry);
  if (operation === 'get') return listStep(children, 'read', entries);
  if (kind === 'include') return listStep(children, children.every(isSettled) ? 'matches' : 'differs', entries);
  return testStep(children, written, entries);
}
