import { isElevated } from '#platform/elevation';
import type { BuiltIn } from '#resources/kit/built-in';
import type { ExpandedInstance } from '#shared/document/expand';
import { asFailure, failure, type Failure } from '#shared/problem/failure';
import { isDenial } from '#shared/problem/refusal';
import { wantsAbsence } from '#shared/run/change';
import { NEEDS_ELEVATION } from '#shared/run/events';
import { EMPTY_MAP, isMap, reveal, valueAt, type ValueMap } from '#shared/value/value';
import type { Catalog } from '../catalog/catalog';
import type { Context } from '../context';
import { bind } from '../resource/binding';
import type { Resource, ResourceOperations, ResourceRequest } from '../resource/resource';

/** One instance of a document, with its condition passed and its properties evaluated. */
export interface ResourceCall {
  readonly key: string;
  readonly expanded: ExpandedInstance;
  readonly resource: Resource;
  readonly builtIn?: BuiltIn;
  readonly catalog: Catalog;
  readonly request: ResourceRequest;
  /** The properties, with every secret in them marked. */
  readonly desired: ValueMap;
  readonly context: Context;
  /** A directive of the instance, or of its document or group, requires rights that this process lacks. */
  readonly mustElevate: boolean;
}

/** Runs resources with an administrator's rights. */
export interface Elevator {
  /** Returns undefined if the user has not allowed elevation for this instance. */
  operationsFor(call: ResourceCall): Promise<ResourceOperations | undefined>;
}

export const elevationNotAsked = (): Failure =>
  failure('failed', 'It needs elevation, which was not asked for.', {
    code: NEEDS_ELEVATION,
    hint: 'Run it again with elevation.',
  });

/** Whether a directive or the manifest refuses a set without elevation, even one that has nothing to do. */
export function isElevationRequired({ resource, catalog, request, mustElevate }: ResourceCall): boolean {
  const { get, test, set, delete: remove } = bind(resource.entry, catalog).manifest;
  const commands = [get, test, wantsAbsence(request.input) && !set?.handlesExist ? remove : set];
  return mustElevate || commands.some((command) => command?.requireSecurityContext === 'elevated');
}

const canElevate = async ({ expanded, context }: ResourceCall): Promise<boolean> =>
  expanded.instance.directives?.securityContext !== 'restricted' && !(await isElevated(context));

/**
 * Whether the directives, the manifest, WinGet's metadata or a built-in type say that a change needs more rights.
 *
 * @param byResource What the plan of the change found. Without one, a built-in type is asked.
 */
export async function needsElevation(call: ResourceCall, byResource?: boolean): Promise<boolean> {
  if (!(await canElevate(call))) return false;
  const forWinGet = valueAt(call.expanded.instance.metadata, ['winget', 'securityContext']);
  if (isElevationRequired(call) || (typeof forWinGet === 'string' && forWinGet.toLowerCase() === 'elevated'))
    return true;
  const input = reveal(call.request.input ?? EMPTY_MAP);
  return byResource ?? (isMap(input) && (await call.builtIn?.needsElevation(input, call.context))) === true;
}

async function couldElevationHelp(call: ResourceCall, error: unknown): Promise<boolean> {
  const cause = asFailure(error);
  if (cause.kind !== 'failed') return false;
  // An external resource has no machine-readable way to report that access was denied.
  return call.builtIn ? isDenial(cause) && canElevate(call) : needsElevation(call);
}

/**
 * Reads with the user's own rights, unless a directive forbids that, and elevated if those are not enough. It fails
 * with the code `NEEDS_ELEVATION` if the elevator declines. With no elevator, it only reads as the user.
 */
export async function readWithRights<Result>(
  call: ResourceCall,
  elevator: Elevator | undefined,
  read: (operations: ResourceOperations) => Promise<Result>,
): Promise<{ readonly result: Result; readonly wasElevated: boolean }> {
  if (!elevator || !call.mustElevate) {
    try {
      return { result: await read(call.resource), wasElevated: false };
    } catch (error) {
      if (!elevator || !(await couldElevationHelp(call, error))) throw error;
    }
  }
  const elevated = await elevator.operationsFor(call);
  if (!elevated) throw elevationNotAsked();
  return { result: await read(elevated), wasElevated: true };
}
