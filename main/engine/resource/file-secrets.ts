// Keeps a secret that an earlier run wrote to a file out of the states of the built-in types that read the file.
import { FileView } from '#platform/files/file-view';
import { ATTRIBUTE_NAMES } from '#resources/disk/attributes';
import { resolvePath } from '#resources/disk/paths';
import { createReachTest } from '#resources/disk/reach';
import type { BuiltIn, Host } from '#resources/kit/built-in';
import { propertiesIn } from '#shared/export/desired';
import { fieldsOf } from '#shared/export/from-state';
import { Failure } from '#shared/problem/failure';
import type { Effect, FileNode } from '#shared/run/change';
import { targetOf } from '#shared/schema/keys';
import {
  asMap,
  EMPTY_MAP,
  equals,
  holdsSecret,
  isList,
  isMap,
  mapEntries,
  markSecret,
  reveal,
  valueAt,
  type Value,
  type ValueMap,
} from '#shared/value/value';
import type { Context } from '../context';
import { mergeMarks, SecretPaths, type FileEntry, type SecretMark } from './secret-paths';

/** The entry of its file that an instance manages, for the types that name one by a `name` or a `key`. */
function entryOf({ type }: BuiltIn, properties: ValueMap): FileEntry | undefined {
  const name = properties.get('name') ?? properties.get('key');
  if (name === undefined || holdsSecret(name)) return undefined;
  const steps = isList(name) ? name : [name];
  return { type, name: steps.map((step) => (typeof step === 'string' ? step : '0')).join('.') };
}

/**
 * The entry that an instance gives a secret to. A line has no name, so it goes by the longest word that it shares with
 * its pattern, which the document gives in the clear.
 */
export function secretEntryOf(builtIn: BuiltIn, properties: ValueMap): FileEntry | undefined {
  const [pattern, line] = [properties.get('pattern'), reveal(properties.get('line') ?? null)];
  if (typeof pattern !== 'string' || typeof line !== 'string') return entryOf(builtIn, properties);
  const words = pattern.replace(/\\./g, ' ').match(/\w+/g) ?? [];
  const [name] = words.filter((word) => line.includes(word)).sort((a, b) => b.length - a.length);
  return name === undefined ? undefined : { type: builtIn.type, name };
}

/** Whether a state's line is none of those with a secret, even one that has since been indented or commented out. */
function isOtherLine(state: Value, mark: SecretMark | undefined, { type }: BuiltIn): boolean {
  const line = valueAt(state, ['line']);
  if (typeof line !== 'string' || typeof mark !== 'object') return false;
  return mark.every((entry) => entry.type === type && !line.toLowerCase().includes(entry.name.toLowerCase()));
}

/**
 * Whether one entry may show the value of another: it is the same, holds it or is inside it. The items of a list can
 * move, and a YAML alias repeats a value under another parent.
 */
function mayOverlap(one: FileEntry, other: FileEntry): boolean {
  if (one.type !== other.type) return true;
  const [a = [], b = []] = [one, other].map(({ name }) =>
    name
      .toLowerCase()
      .replace(/\b\d+\b/g, '0')
      .split('.'),
  );
  return a.at(-1) === b.at(-1) || a.every((step, at) => at >= b.length || step === b[at]);
}

const covers = (mark: SecretMark | undefined, entry: FileEntry | undefined): boolean =>
  mark !== undefined && (mark === 'anywhere' || !entry || mark.some((marked) => mayOverlap(marked, entry)));

/** The properties that hold the text of a file: those that take a secret or, failing any, all that are not keys. */
function textProperties(builtIn: BuiltIn): string[] {
  const settable = propertiesIn(builtIn.schema()).filter(
    ({ name, readOnly }) => !readOnly && !ATTRIBUTE_NAMES.includes(name),
  );
  const takingSecrets = settable.filter(({ type }) => /object|any/.test(type));
  return (takingSecrets.length > 0 ? takingSecrets : settable.filter(({ key }) => !key)).map(({ name }) => name);
}

/** Also for a string of which a part is redacted already: the rest may hold another secret. */
const markWhole = (value: Value): Value => markSecret(reveal(value));

/** What the document itself gives in the clear stays visible, and so does an empty text. */
function withhold(state: Value, names: readonly string[], desired: ValueMap = EMPTY_MAP): Value {
  if (!isMap(state)) return state;
  return mapEntries(state, (value, name) => {
    const given = desired.get(name);
    if (!names.includes(name) || value === '' || (given !== undefined && equals(value, given))) return value;
    // A list is marked item by item, so that it stays a list when an export turns its secrets into parameters.
    return isList(value) ? value.map(markWhole) : markWhole(value);
  });
}

const realPathOf = (path: string): Promise<string> => new FileView().realPath(path).catch(() => path);

/** The files that one call of a built-in type reads. */
export class FileSecrets {
  /** What to give to the type. */
  readonly host: Context & Host;
  readonly #paths = new Set<string>();
  readonly #marks: SecretPaths;
  #readsPendingCopy = false;

  constructor(
    private readonly builtIn: BuiltIn,
    private readonly context: Context,
  ) {
    const onFileRead = (path: string, pending?: FileNode): void => {
      this.#paths.add(path);
      this.#readsPendingCopy ||= pending?.copiesSecret === true;
    };
    this.host = builtIn.fileAccess === 'write' ? { ...context, onFileRead } : context;
    this.#marks = new SecretPaths(context.env);
  }

  get pathsRead(): string[] {
    return [...this.#paths];
  }

  /** Where the files that have been read hold secrets. */
  async mark(): Promise<SecretMark | undefined> {
    if (this.#readsPendingCopy) return 'anywhere';
    if (this.#paths.size === 0 || !(await this.#marks.isInUse())) return undefined;
    const marks: (SecretMark | undefined)[] = [];
    for (const path of this.#paths) marks.push(await this.#marks.markOf(await realPathOf(path)));
    return mergeMarks(...marks);
  }

  /** Gives the function that marks what may be a secret in a state of the instance. A hash would confirm a guess. */
  async guard(desired: ValueMap): Promise<(state: Value) => Value> {
    const { builtIn } = this;
    const mark = await this.mark();
    if (!covers(mark, entryOf(builtIn, desired))) return (state) => state;
    return (state) =>
      isOtherLine(state, mark, builtIn) ? state : withhold(state, [...textProperties(builtIn), 'sha256'], desired);
  }

  /** Throws the error without the line that it quotes, if that may be a line of a file with a secret. */
  async rethrow(error: unknown): Promise<never> {
    if (!(error instanceof Failure) || !(await this.mark())) throw error;
    const causes = error.diagnostics.map((it) => ({ ...it, place: it.place && { ...it.place, excerpt: undefined } }));
    throw new Failure(error.kind, causes, error.processExitCode);
  }

  /** Notes in the effects of a change that it copies a file with a secret, for the later instances of the plan. */
  async noteCopies(effects: readonly Effect[], desired: ValueMap): Promise<readonly Effect[]> {
    const source = pathIn(desired, this.builtIn.pathProperties?.source, this.context);
    if (source === undefined) return effects;
    if (!this.#readsPendingCopy && !(await this.#marks.has(await realPathOf(source)))) return effects;
    return effects.map((effect) =>
      effect.kind === 'file' && effect.write && effect.after
        ? { ...effect, after: { ...effect.after, copiesSecret: true } }
        : effect,
    );
  }

  /**
   * Marks the secrets in the states of an export: what looks like a credential, and what an earlier run wrote.
   *
   * @param withholdsPrivate Also mark what comes from a file that not everyone can reach.
   */
  async guardExport(states: readonly Value[], withholdsPrivate: boolean): Promise<readonly Value[]> {
    const { builtIn, context } = this;
    if (this.#paths.size === 0) return states;
    const takeNotes = await builtIn.exporting?.createAnnotator?.(context);
    const isReachable = withholdsPrivate ? await createReachTest(context) : undefined;
    const readsPrivate = async ({ pathsRead }: FileSecrets): Promise<boolean> => {
      for (const path of isReachable ? pathsRead : []) if (!(await isReachable?.(await realPathOf(path)))) return true;
      return false;
    };
    const hasConfidentialFile = (await this.mark()) !== undefined || (await readsPrivate(this));

    const guarded: Value[] = [];
    for (const state of states) {
      const properties = asMap(reveal(state));
      const { secrets = [], isHarmless = false } = takeNotes?.(fieldsOf(properties)) ?? {};
      const own = hasConfidentialFile ? await this.#filesBehind(properties) : undefined;
      const isWithheld =
        own && (covers(await own.mark(), entryOf(builtIn, properties)) || (!isHarmless && (await readsPrivate(own))));
      guarded.push(withhold(state, isWithheld ? textProperties(builtIn) : secrets));
    }
    return guarded;
  }

  /** The files that one state of an export was read from. */
  async #filesBehind(state: ValueMap): Promise<FileSecrets> {
    const { builtIn, context } = this;
    const own = new FileSecrets(builtIn, { ...context, log: () => undefined });
    const path = pathIn(state, builtIn.pathProperties?.target, context);
    if (path === undefined)
      return builtIn.get(targetOf(builtIn.schema(), state), own.host).then(
        () => own,
        () => this,
      );
    if (this.#paths.has(path)) own.#paths.add(path);
    return own;
  }
}

/** The absolute path that a property names. */
export function pathIn(properties: ValueMap, name: string | undefined, host: Host): string | undefined {
  const path = name === undefined ? undefined : reveal(properties.get(name) ?? null);
  return typeof path === 'string' ? resolvePath(path, host) : undefined;
}
