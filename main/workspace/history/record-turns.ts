import { builtIns } from '#resources/built-ins';
import type { BuiltIn } from '#resources/kit/built-in';
import { writtenAt } from '#shared/document/origin';
import { propertiesIn, settableProperties } from '#shared/export/desired';
import type { NodeKind, Traits } from '#shared/history/records';
import { EMPTY_MAP, holdsSecret, isList, isMap, reveal, type Value, type ValueMap } from '#shared/value/value';
import type { Turn, TurnWrapper } from '../../engine/run/turn';
import type { KeptFiles } from './kept-files';
import type { Recorder } from './recorder';
import { takeSnapshot, TYPE_OF_NODE, type Intent } from './snapshot';

/** Those whose whole work is on the disk. Any other is undone by its own resource, which knows what else to tell. */
const DISK_TYPES = [...Object.values(TYPE_OF_NODE), 'DscConsole/Line', 'DscConsole/Setting'];
const ATTRIBUTES: readonly unknown[] = ['mode', 'owner', 'group'];
const FIELDS_TO_REPEAT = ['requireVersion', 'apiVersion', 'directives', 'metadata'];

function kindLeftBy(type: string, input: ValueMap): NodeKind {
  const kind = (['file', 'directory', 'link'] as const).find((each) => TYPE_OF_NODE[each] === type);
  return kind && input.get('_exist') === false ? 'absent' : (kind ?? 'file');
}

/** Nothing if the set will leave the disk as it is. */
async function intentOf(builtIn: BuiltIn, input: ValueMap, paths: readonly string[], turn: Turn) {
  const { resource, request, context } = turn;
  const quiet = { ...context, log: () => undefined };
  // A test that fails says nothing about what the set will do, which may be run with other rights.
  const [, differing] = await builtIn.invoke({ operation: 'test', input, whatIf: false }, quiet).catch(() => []);
  if (isList(differing) && differing.length === 0) return undefined;
  const concealed = await resource.conceal(request.input ?? EMPTY_MAP, context);
  return {
    paths,
    becomes: kindLeftBy(builtIn.type, input),
    changesBytes: !isList(differing) || !differing.every((name) => ATTRIBUTES.includes(name)),
    writesSecret: holdsSecret(context.secrets.protect(concealed)),
  } satisfies Intent;
}

async function traitsOf({ key, member, resource, context }: Turn, found: Value | undefined): Promise<Traits> {
  const schema = await resource.schema(context).catch(() => undefined);
  const named = (trait: 'key' | 'required'): string[] =>
    propertiesIn(schema)
      .filter((property) => property[trait])
      .map(({ name }) => name);
  const written = writtenAt(member.instance.origin);
  const { capabilities } = resource.entry;
  return {
    kind: 'traits',
    key,
    keys: named('key'),
    required: named('required'),
    before: isMap(found) ? settableProperties(found, schema) : EMPTY_MAP,
    canRemove: capabilities.some((name) => name === 'delete' || name === 'setHandlesExist'),
    fields: new Map(isMap(written) ? [...written].filter(([name]) => FIELDS_TO_REPEAT.includes(name)) : []),
  };
}

/** Journals what a revert will need of each set, and has the journal on the disk before the resource starts. */
export function recordTurns(recorder: Recorder, files: KeptFiles): TurnWrapper {
  /** Tells whether it has said all that there is to say about undoing the turn. */
  async function noteEffects(turn: Turn): Promise<boolean> {
    const { key, resource, request, context } = turn;
    const { type, implementation, capabilities } = resource.entry;
    const builtIn = implementation === 'built-in' ? builtIns.find((each) => each.type === type) : undefined;
    const input = reveal(request.input ?? EMPTY_MAP);
    if (!builtIn || !isMap(input)) return false;
    // Input that is not valid is for the set itself to refuse.
    const effects = await builtIn.effectsOf(input, context).catch(() => undefined);
    if (effects?.runsCommand) {
      recorder.note({ kind: 'command', key, always: !capabilities.includes('test') });
      return true;
    }
    if (!effects?.paths.length || !DISK_TYPES.includes(type)) return false;
    const intent = await intentOf(builtIn, input, effects.paths, turn);
    if (intent) recorder.note({ kind: 'snapshot', key, paths: await takeSnapshot(intent, files, context.signal) });
    return intent !== undefined;
  }

  return async (turn, next) => {
    if (turn.operation !== 'set') return next(turn);
    // No copy is kept unless there is a journal to tell of it.
    await recorder.flush();
    if (!recorder.isWriting) return next(turn);
    const isNoted = await noteEffects(turn);
    await recorder.flush();
    const step = await next(turn);
    if (!isNoted && step.state === 'changed') recorder.note(await traitsOf(turn, step.actual));
    return step;
  };
}
