import { isElevated } from '#platform/elevation';
import type { Effects } from '#resources/kit/built-in';
import { EMPTY_MAP, isMap, open, reveal, valueAt } from '#shared/value/value';
import { builtInOf } from '../catalog/own-resources';
import { bind } from '../resource/binding';
import type { Step } from './step';
import type { Turn, TurnWrapper } from './turn';

/** What is known of a turn before it is taken. */
type Prospect = Pick<Turn, 'member' | 'resource' | 'catalog' | 'request' | 'context' | 'mustElevate'>;

/** Only a built-in type can tell. Input that is not valid is for the operation itself to refuse. */
async function effectsOf({ resource, request, context }: Prospect): Promise<Effects | undefined> {
  const input = reveal(request.input ?? EMPTY_MAP);
  if (!isMap(input)) return undefined;
  return builtInOf(resource.entry)
    ?.effectsOf(input, context)
    .catch(() => undefined);
}

/** Such a set is refused without elevation, even if it has nothing to do. */
function isDemanded({ resource, catalog, request, mustElevate }: Prospect): boolean {
  const { get, test, set, delete: remove } = bind(resource.entry, catalog).manifest;
  const isRemoval = open(request.input?.get('_exist') ?? true) === false;
  const commands = [get, test, isRemoval && !set?.handlesExist ? remove : set];
  return mustElevate || commands.some((command) => command?.requireSecurityContext === 'elevated');
}

/** Whether the directives, the manifest, WinGet's metadata or a built-in type say that a change needs more rights. */
export async function needsElevation(turn: Prospect): Promise<boolean> {
  const { metadata, directives } = turn.member.instance;
  if (directives?.securityContext === 'restricted' || (await isElevated(turn.context))) return false;
  if (isDemanded(turn)) return true;
  const forWinGet = valueAt(metadata, ['winget', 'securityContext']);
  const isMarked = typeof forWinGet === 'string' && forWinGet.toLowerCase() === 'elevated';
  return isMarked || (await effectsOf(turn))?.needsElevation === true;
}

/** For an instance that a preview cannot ask, and that may run all the same. */
export async function foreseeEffects(prospect: Prospect): Promise<Pick<Step, 'runsCommand' | 'needsElevation'>> {
  return {
    runsCommand: (await effectsOf(prospect))?.runsCommand === true || undefined,
    needsElevation: (await needsElevation(prospect)) || undefined,
  };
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
  return (mayChange || isDemanded(turn)) && (await needsElevation(turn)) ? { ...told, needsElevation: true } : told;
};
