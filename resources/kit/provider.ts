import type { z } from 'zod';
import { failure } from '#shared/problem/failure';
import type { Action, FileEffect, ItemEffect } from '#shared/run/change';
import type { Host } from './built-in';

/** The input of a type as its providers get it: checked, normalised, with defaults, and with secrets as plain text. */
export type Desired<Properties extends () => z.ZodRawShape> = z.output<z.ZodObject<ReturnType<Properties>>> & {
  readonly _exist?: boolean;
};

/** What a provider found. The kit adds the keys, and takes `_exist` to be true unless it says otherwise. */
export type Actual<State> = Partial<State>;

/** How an instance differs from its desired state. */
export interface Difference<State> {
  readonly desired: State;
  /** Absent when the instance does not exist. */
  readonly actual: Actual<State> | undefined;
  /** Whether the property is given and is not as desired. */
  readonly differs: (property: keyof State) => boolean;
  /** What would still differ if `read` gave this. */
  readonly remainingWith: (found: Actual<State> | undefined) => readonly string[];
}

interface ProviderBase<State> {
  /** Why the provider cannot work on this machine, if so. It runs on every call, so it must be cheap. */
  whyUnavailable?(host: Host): Promise<string | undefined> | string | undefined;
  /** Gives nothing if the instance does not exist. `desired` tells what is worth reporting, and in which spelling. */
  read(desired: State, host: Host): Promise<Actual<State> | undefined>;
  /** Implement this to support export. `scope` is the input, for a type with `exportsWithin`. */
  list?(host: Host, scope: State | undefined): Promise<readonly Actual<State>[]>;
  /** Whether a change needs more rights than this process has. */
  needsElevation?(desired: State, host: Host): Promise<boolean>;
}

export interface ProviderPlan<State, Planned extends FileEffect | ItemEffect = FileEffect | ItemEffect> {
  /** All that the change touches. Whatever else it removes or alters must be listed as an item. */
  readonly effects: readonly Planned[];
  /** By default, the action follows from `_exist` before and after. */
  readonly action?: Action;
  /** Read-only properties of `state` that change too. */
  readonly alsoDiffering?: readonly string[];
  /** What the state will hold beyond the desired values. */
  readonly state?: Actual<State>;
}

/** A provider whose whole change is to files. It only plans: the kit carries out the effects that it lists. */
export interface FileProvider<State> extends ProviderBase<State> {
  /** Also for `_exist: false`. It reads through `filesOf`, and throws a `refusal` if the change cannot be made. */
  planFiles(difference: Difference<State>, host: Host): Promise<ProviderPlan<State>>;
  /** Holds the locks that another program takes for these files, while the kit writes them. */
  withLocks?(effects: readonly FileEffect[], host: Host, write: () => Promise<void>): Promise<void>;
}

/** A provider that makes its changes by running a system program. */
export interface ProgramProvider<State> extends ProviderBase<State> {
  /** Throws a `refusal` if the change cannot be made. */
  plan?(difference: Difference<State>, host: Host): Promise<Partial<ProviderPlan<State, ItemEffect>> | undefined>;
  /** Creates or updates. The kit then reads the instance again, unless this gives the new state. */
  write(
    difference: Difference<State>,
    host: Host,
    planned: readonly ItemEffect[],
  ): Promise<Actual<State> | undefined> | Promise<void>;
  /** Implement this to give the type `_exist` and a delete operation. */
  remove?(difference: Difference<State>, host: Host, planned: readonly ItemEffect[]): Promise<void>;
}

/** How a type is managed on one kind of system. Only providers touch the machine. */
export type Provider<State> = FileProvider<State> | ProgramProvider<State>;

/** The first provider that applies, or else the reasons why none does. */
export async function chooseProvider<State>(
  providers: readonly Provider<State>[],
  host: Host,
): Promise<Provider<State> | string> {
  const reasons = new Set<string>();
  for (const provider of providers) {
    const reason = await provider.whyUnavailable?.(host);
    if (reason === undefined) return provider;
    reasons.add(reason);
  }
  return [...reasons].join(' ');
}

export const unavailable = (type: string, reason: string): Error =>
  failure('failed', `${type} cannot be used here. ${reason}`, { code: 'unavailable' });
