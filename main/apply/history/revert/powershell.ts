// A revert by states knows `_exist` and exact names. This translates to and from the conventions of PowerShell.
import { editionOf } from '#shared/manifest/powershell';
import { isAbsent, presenceIn, spelledAs } from '#shared/run/presence';
import { spellingIn } from '#shared/schema/conform';
import { toMap } from '#shared/value/plain';
import { holdsRedacted } from '#shared/value/redacted';
import { asMap, withEntry, without, type Value, type ValueMap } from '#shared/value/value';
import type { ChangedInstance, CurrentState, RevertStep } from './instances';

export interface Translation {
  readonly instance: ChangedInstance;
  readonly now: CurrentState | undefined;
  /** Turns the properties of a step back into those that the resource takes. */
  readonly toInput: (properties: ValueMap) => ValueMap;
}

/** By convention such a property says as whom the resource acts. Without it, a revert would act as someone else. */
const credentialsIn = (desired: ValueMap): string[] =>
  [...desired].flatMap(([name, value]) => (/credentials?$/i.test(name) && holdsRedacted(value) ? name : []));

export function translate(instance: ChangedInstance, now: CurrentState | undefined): Translation {
  const { outcome, info } = instance;
  if (!editionOf(outcome.adapter)) return { instance, now, toInput: (properties) => properties };
  const model = asMap(outcome.actual);
  const presence = presenceIn(model);
  const toState = (given: Value | undefined): ValueMap => {
    // A class has all its properties at all times, and null for those that have no value. Deeper, null may be data.
    const state = spelledAs(model, new Map([...asMap(given)].filter(([, value]) => value !== null)));
    if (!presence || !state.has(presence.name)) return state;
    return withEntry(without(state, presence.name), '_exist', !isAbsent(state, presence));
  };
  const toNames = (names: readonly string[]): string[] =>
    names.map((name) => spellingIn(model, name) ?? name).map((name) => (name === presence?.name ? '_exist' : name));
  const { actual, after, desired, differing } = outcome;
  return {
    instance: {
      ...instance,
      outcome: {
        ...outcome,
        actual: toState(actual),
        after: toState(after),
        desired: toState(desired),
        differing: toNames(differing),
      },
      info: {
        ...info,
        before: toState(info.before),
        required: toNames([...info.required, ...credentialsIn(asMap(desired))]),
        canRemove: presence !== undefined,
      },
    },
    now: now && { state: toState(now.state), differing: toNames(now.differing) },
    toInput(properties) {
      const exists = properties.get('_exist');
      const rest = without(properties, '_exist');
      return presence && exists !== undefined
        ? withEntry(rest, presence.name, exists ? presence.present : presence.absent)
        : rest;
    },
  };
}

/** Only a nesting adapter takes a module path, so an instance that had one goes under such an adapter again. */
export function withModulePath(step: RevertStep, name: string, { outcome, info }: ChangedInstance): RevertStep {
  const edition = editionOf(outcome.adapter);
  if (!edition || info.modulePath === undefined) return step;
  const { type, properties, fields } = step;
  const item = { name, type, requireVersion: fields?.get('requireVersion'), properties };
  const directives = without(asMap(fields?.get('directives')), 'requireAdapter');
  return {
    type: edition.nestingAdapter,
    properties: toMap({ psmodulepath: info.modulePath, resources: [item] }),
    fields: directives.size > 0 ? toMap({ directives }) : undefined,
  };
}
