import type { Effects } from '#resources/kit/built-in';
import { isElevated } from '#resources/platform/elevation';
import { EMPTY_MAP, isMap, open, reveal, valueAt } from '#shared/value/value';
import { builtInOf } from '../discovery/own-resources';
import { bind } from '../resource/binding';
import type { Turn, TurnWrapper } from './turn';

/** `always`: a set is refused without elevation. `to-change`: only a set that finds work to do needs it. */
export type ElevationNeed = 'always' | 'to-change';

/** Only a built-in type can tell. Input that is not valid is for the operation itself to refuse. */
async function effectsOf({ resource, request, context }: Turn): Promise<Effects | undefined> {
  const input = reveal(request.input ?? EMPTY_MAP);
  if (!isMap(input)) return undefined;
  return builtInOf(resource.entry)
    ?.effectsOf(input, context)
    .catch(() => undefined);
}

function isDemanded({ resource, catalog, request, mustElevate }: Turn): boolean {
  const { get, test, set, delete: remove } = bind(resource.entry, catalog).manifest;
  const isRemoval = open(request.input?.get('_exist') ?? true) === false;
  const commands = [get, test, isRemoval && !set?.handlesExist ? remove : set];
  return mustElevate || commands.some((command) => command?.requireSecurityContext === 'elevated');
}

/** What the directives, the manifest, WinGet's metadata or a built-in type say of the rights that a set needs. */
export async function elevationNeedOf(turn: Turn): Promise<ElevationNeed | undefined> {
  const { metadata, directives } = turn.member.instance;
  if (directives?.securityContext === 'restricted' || (await isElevated(turn.context))) return undefined;
  if (isDemanded(turn)) return 'always';
  const forWinGet = valueAt(metadata, ['winget', 'securityContext']);
  const isMarked = typeof forWinGet === 'string' && forWinGet.toLowerCase() === 'elevated';
  return isMarked || (await effectsOf(turn))?.needsElevation ? 'to-change' : undefined;
}

/** Adds to a preview or a set what no comparison of states shows: a command that runs, and rights that are needed. */
export const tellEffects: TurnWrapper = async (turn, next) => {
  const { operation, resource } = turn;
  const step = await next(turn);
  if (operation !== 'preview' && operation !== 'set') return step;
  // A type that cannot test has no guard for its command either.
  const acts = step.state !== 'matches' || !resource.entry.capabilities.includes('test');
  const runsCommand = acts && (await effectsOf(turn))?.runsCommand;
  const told = runsCommand
    ? ({ ...step, runsCommand, state: operation === 'set' ? 'changed' : 'willChange' } as const)
    : step;
  if (operation === 'set') return told;
  const mayChange = told.state !== 'matches' || turn.isGuess;
  const need = mayChange || isDemanded(turn) ? await elevationNeedOf(turn) : undefined;
  return need ? { ...told, needsElevation: true } : told;
};
