import type { ExpandedInstance } from '#shared/document/expand';
import type { Operation } from '#shared/run/events';
import type { Catalog } from '../catalog/catalog';
import type { Context } from '../context';
import type { Request } from '../resource/resource';
import { RESOURCE_STEPS, type ResourceStep, type TurnResource } from './resource-step';

/** The call of one instance's resource, with its condition passed and its properties evaluated. */
export interface Turn {
  readonly key: string;
  readonly member: ExpandedInstance;
  readonly operation: Operation;
  readonly resource: TurnResource;
  readonly catalog: Catalog;
  readonly request: Request;
  readonly context: Context;
  /** A directive of the instance, or of what holds it, asks for rights that this process lacks. A wrapper must see to it. */
  readonly mustElevate: boolean;
  /** In a preview, its condition or its input rests on a change that is yet to be made. */
  readonly isGuess: boolean;
}

export type TakeTurn = (turn: Turn) => Promise<ResourceStep>;

/** Adds to every turn of a run, or takes some over, without the run loop having to know. */
export type TurnWrapper = (turn: Turn, next: TakeTurn) => Promise<ResourceStep>;

const callResource: TakeTurn = ({ operation, resource, request, context }) =>
  RESOURCE_STEPS[operation](resource, request, context);

/** The first wrapper is the outermost. */
export const wrapTurns = (wrappers: readonly TurnWrapper[]): TakeTurn =>
  wrappers.reduceRight<TakeTurn>((next, wrapper) => (turn) => wrapper(turn, next), callResource);
