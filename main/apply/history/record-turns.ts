import { resolve } from 'node:path';
import { DISK_TYPES } from '#resources/disk/types';
import type { BuiltIn } from '#resources/kit/built-in';
import { writtenAt } from '#shared/document/origin';
import { propertiesIn, settableProperties } from '#shared/export/desired';
import type { NodeKind, RevertInfo } from '#shared/history/records';
import { EMPTY_MAP, holdsSecret, isList, isMap, reveal, type Value, type ValueMap } from '#shared/value/value';
import { builtInOf } from '../../engine/catalog/own-resources';
import type { Context } from '../../engine/context';
import type { ResourceStep } from '../../engine/run/resource-step';
import type { TakeTurn, Turn, TurnWrapper } from '../../engine/run/turn';
import type { KeptFiles } from './kept-files';
import type { Recorder } from './recorder';
import { takeSnapshot, TYPE_OF_NODE, type Intent } from './snapshot';

const ATTRIBUTES: readonly unknown[] = ['mode', 'owner', 'group'];
const FIELDS_TO_REPEAT = ['requireVersion', 'apiVersion', 'directives', 'metadata'];

function kindLeftBy(type: string, input: ValueMap): NodeKind {
  const kind = (['file', 'directory', 'link'] as const).find((each) => TYPE_OF_NODE[each] === type);
  return kind && input.get('_exist') === false ? 'absent' : (kind ?? 'file');
}

/** A test that fails says nothing of what the set will do, which may be run with other rights. */
async function differencesOf(
  builtIn: BuiltIn,
  input: ValueMap,
  context: Context,
): Promise<readonly Value[] | undefined> {
  const quiet = { ...context, log: () => undefined };
  const [, differing] = await builtIn.invoke({ operation: 'test', input, whatIf: false }, quiet).catch(() => []);
  return isList(differing) ? differing : undefined;
}

async function traitsOf({ key, member, resource, context }: Turn, found: Value | undefined): Promise<RevertInfo> {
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
    folder: resolve(context.cwd, context.env.DSC_CONFIG_ROOT ?? ''),
    fields: new Map(isMap(written) ? [...written].filter(([name]) => FIELDS_TO_REPEAT.includes(name)) : []),
  };
}

/** Journals what a revert will need of each set, and has the journal on the disk before the resource starts. */
export function recordTurns(recorder: Recorder, files: KeptFiles): TurnWrapper {
  async function withStates(turn: Turn, next: TakeTurn): Promise<ResourceStep> {
    await recorder.flush();
    const step = await next(turn);
    if (step.state === 'changed' && !step.runsCommand) recorder.note(await traitsOf(turn, step.actual));
    return step;
  }

  async function withSnapshot(builtIn: BuiltIn, input: ValueMap, turn: Turn, next: TakeTurn): Promise<ResourceStep> {
    const { key, resource, request, context } = turn;
    const differing = await differencesOf(builtIn, input, context);
    // Input that is not valid is for the set itself to refuse.
    const effects =
      differing?.length === 0 ? undefined : await builtIn.effectsOf(input, context).catch(() => undefined);
    // No copy is kept unless there is a journal to tell of it.
    await recorder.flush();
    if (!effects || !recorder.isWriting) return withStates(turn, next);

    const intent: Intent = {
      paths: effects.paths,
      becomes: kindLeftBy(builtIn.type, input),
      changesBytes: !differing?.every((name) => ATTRIBUTES.includes(name)),
      writesSecret: holdsSecret(
        context.secrets.markSecrets(await resource.markSecrets(request.input ?? EMPTY_MAP, context)),
      ),
    };
    const paths = await takeSnapshot(intent, files, context.signal);
    recorder.note({ kind: 'snapshot', key, paths });
    await recorder.flush();
    const step = await next(turn);
    const isWhole = builtIn.type === TYPE_OF_NODE.file && (input.has('content') || intent.becomes === 'absent');
    if (isWhole && !intent.writesSecret) {
      for (const { path, notKept } of paths) if (notKept === 'secret') await files.unmarkSecret(path);
    }
    return step;
  }

  return (turn, next) => {
    if (turn.operation !== 'set' || !recorder.isWriting) return next(turn);
    const { entry } = turn.resource;
    // Any other type is undone by its own resource, which knows what else to tell.
    const builtIn = DISK_TYPES.includes(entry.type) ? builtInOf(entry) : undefined;
    const input = reveal(turn.request.input ?? EMPTY_MAP);
    return builtIn && isMap(input) ? withSnapshot(builtIn, input, turn, next) : withStates(turn, next);
  };
}
