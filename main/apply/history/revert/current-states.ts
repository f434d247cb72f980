// Finds how the instances of a past run stand now, by testing each of them with the properties that it had.
import { DOCUMENT_SCHEMA_URI } from '#shared/document/schema-uri';
import { asLiteral } from '#shared/expression/literal';
import type { RunEvent } from '#shared/run/events';
import { viewOf } from '#shared/run/run-view';
import { formatJson } from '#shared/value/json';
import { toMap } from '#shared/value/plain';
import { holdsRedacted } from '#shared/value/redacted';
import { EMPTY_MAP, isMap, type ValueMap } from '#shared/value/value';
import type { Context } from '../../../engine/context';
import { runDocument } from '../../../engine/run/run';
import type { ChangedInstance, CurrentState } from './instances';
import { withModulePath } from './powershell';

export const withoutRedacted = (map: ValueMap): ValueMap =>
  new Map([...map].filter(([, value]) => !holdsRedacted(value)));

/** Each instance has a group of its own, since two of them may manage the same thing in different ways. */
function groupFor(changed: ChangedInstance, index: number): object {
  const { outcome, info } = changed;
  const name = String(index);
  const asked = {
    type: changed.type,
    properties: withoutRedacted(outcome.desired ?? EMPTY_MAP),
    fields: withoutRedacted(info.fields),
  };
  const { type, properties, fields = [] } = withModulePath(asked, name, changed);
  const instance = { ...Object.fromEntries(fields), name, type, properties: asLiteral(properties) };
  return {
    name: `group ${index}`,
    type: 'Microsoft.DSC/Group',
    properties: { $schema: DOCUMENT_SCHEMA_URI, resources: [instance] },
  };
}

/** By instance key. One that cannot be tested, as without elevation, has no entry. */
export async function readCurrentStates(
  instances: readonly ChangedInstance[],
  systemRoot: string | undefined,
  context: Context,
): Promise<Map<string, CurrentState>> {
  const states = new Map<string, CurrentState>();
  for (const configRoot of new Set(instances.map(({ info }) => info.folder))) {
    const tested = instances.filter(({ info }) => info.folder === configRoot);
    const text = formatJson(toMap({ $schema: DOCUMENT_SCHEMA_URI, resources: tested.map(groupFor) }));
    const events: RunEvent[] = [];
    const request = { document: { file: 'revert.json', text }, configRoot, systemRoot, keepGoing: true };
    await runDocument({ ...request, operation: 'test', onEvent: (event) => events.push(event) }, context, {});
    context.signal.throwIfAborted();
    for (const { name, outcome } of viewOf(events).instances.values()) {
      const key = tested[Number(name)]?.key;
      if (key !== undefined && outcome && isMap(outcome.actual))
        states.set(key, { state: outcome.actual, differing: outcome.differing });
    }
  }
  return states;
}
