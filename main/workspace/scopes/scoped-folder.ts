import { lstat, readdir, stat } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { explainMissing } from '#platform/file-failure';
import type { OnWarning } from '#shared/problem/diagnostic';
import { failure, Failure } from '#shared/problem/failure';
import { causeOfFileError, FileError, unlessMissing } from '#shared/problem/file-error';
import { declarationsIn, type Declarations } from '#shared/scopes/declarations';
import { readLayerText, type LayerText } from '#shared/scopes/layer-text';
import { inLayerOrder, LAYER_FILES, layerId, SCHEMA_FILES, type LayerId } from '#shared/scopes/layers';
import { DEFAULT_LAYER, NODE_SCOPE, whyNotAName } from '#shared/scopes/names';
import { encodingWarnings } from '#shared/text/encoding-warning';
import { parseStrictly } from '#shared/text/parse';
import type { Source } from '#shared/text/source';
import { isMap, type ValueMap } from '#shared/value/value';
import { readTextFile } from '../../engine/input/read-text-file';
import { resolvesWithin } from '../files/containment';
import { mayBeDocument } from '../files/document-folder';
import { findWorkspaceFile, readWorkspaceFile, type WorkspaceFile } from './workspace-file';

export interface LayerFile extends LayerText {
  readonly id: LayerId;
  readonly path: string;
}

const listEntries = (folder: string) => readdir(folder, { withFileTypes: true }).catch(() => []);

/** A dangling link counts, and a closed folder fails: a layer that cannot be read must not pass for none. */
async function hasEntry(path: string): Promise<boolean> {
  const stats = await unlessMissing(lstat(path)).catch((error: unknown) => {
    throw failure('input', `Cannot read '${dirname(path)}': ${causeOfFileError(error)}.`, { code: 'unreadable' });
  });
  return stats !== undefined;
}

async function refuseDanglingLink(folder: string): Promise<void> {
  const error = await stat(folder).catch((cause: unknown) => explainMissing(folder, cause));
  if (error instanceof FileError)
    throw failure('input', `Cannot read a layer: ${error.message}.`, { code: 'unreadable' });
}

export const listSubfolders = async (folder: string): Promise<string[]> =>
  (await listEntries(folder)).filter((entry) => !entry.isFile() && !whyNotAName(entry.name)).map(({ name }) => name);

/** A folder of documents, and the layers that they share. Files are cached, so open it again to see changes. */
export class ScopedFolder {
  readonly #layers = new Map<LayerId, Promise<LayerFile | undefined>>();
  readonly #subfolders = new Map<string, Promise<string[]>>();
  #documents: Promise<ReadonlyMap<string, Declarations>> | undefined;

  constructor(
    readonly path: string,
    readonly workspace?: WorkspaceFile,
    private readonly onWarning?: OnWarning,
  ) {}

  /** @param onWarning Hears of garbled text in the workspace file, and in each layer or schema as it is read. */
  static async open(folder: string, onWarning?: OnWarning): Promise<ScopedFolder> {
    const file = await findWorkspaceFile(folder);
    const workspace = file === undefined ? undefined : await readWorkspaceFile(file);
    for (const warning of workspace ? encodingWarnings(workspace.source) : []) onWarning?.(warning);
    return new ScopedFolder(resolve(folder), workspace, onWarning);
  }

  /** The layer's file, or where a new one would go. */
  async layerPath(id: LayerId): Promise<string> {
    const folder = join(this.path, id);
    return (await this.#findOneOf(folder, LAYER_FILES)) ?? this.#requireInWorkspace(join(folder, LAYER_FILES[0]));
  }

  /** Returns `undefined` for a layer that has no file. */
  layer(id: LayerId): Promise<LayerFile | undefined> {
    const layer = this.#layers.get(id) ?? this.#readLayer(id);
    this.#layers.set(id, layer);
    return layer;
  }

  /** The layers that have a folder, whether or not a node uses them. */
  async layerIds(): Promise<LayerId[]> {
    const scopes = this.workspace?.scopes ?? [];
    const idsOf = async (type: string) =>
      (await listSubfolders(join(this.path, type))).map((name) => layerId(type, name));
    const found = await Promise.all([...scopes, NODE_SCOPE].map(idsOf));
    return inLayerOrder(scopes, [DEFAULT_LAYER, ...found.flat()]);
  }

  /** The parameters of each document here, by its file's name. A file that cannot be read declares none. */
  documents(): Promise<ReadonlyMap<string, Declarations>> {
    return (this.#documents ??= this.#readDeclarations());
  }

  async declared(): Promise<Declarations> {
    return new Map([...(await this.documents()).values()].flatMap((declared) => [...declared]));
  }

  async schema(): Promise<ValueMap | undefined> {
    const path = await this.#findOneOf(this.path, SCHEMA_FILES);
    if (path === undefined) return undefined;
    const parsed = parseStrictly(await this.#read(path));
    if (isMap(parsed.value)) return parsed.value;
    throw failure('input', 'A parameter schema must be a JSON Schema object.', { place: parsed.placeOf([]) });
  }

  /** The layer's id in the letter case that its folders have on disk, as far as they exist. */
  async #readSpelling(id: LayerId): Promise<string> {
    const steps: string[] = [];
    for (const step of id.split('/')) {
      const parent = join(this.path, ...steps);
      const listing = this.#subfolders.get(parent) ?? listSubfolders(parent);
      this.#subfolders.set(parent, listing);
      const names = await listing;
      steps.push(
        names.includes(step) ? step : (names.find((name) => name.toLowerCase() === step.toLowerCase()) ?? step),
      );
    }
    return steps.join('/');
  }

  async #readLayer(id: LayerId): Promise<LayerFile | undefined> {
    // With another letter case, Windows and macOS would apply the layer, but Linux would silently skip it.
    const spelling = await this.#readSpelling(id);
    if (spelling !== id && (await this.#findOneOf(join(this.path, spelling), LAYER_FILES))) {
      throw failure(
        'input',
        `The layer ${id} has its folder under another letter case: ${join(this.path, spelling)}.`,
        {
          hint: 'Spell the folder and the name alike.',
        },
      );
    }
    const path = await this.#findOneOf(join(this.path, id), LAYER_FILES);
    if (path === undefined)
      for (const step of new Set([dirname(id), id])) await refuseDanglingLink(join(this.path, step));
    return path === undefined ? undefined : { ...readLayerText(await this.#read(path)), id, path };
  }

  async #readDeclarations(): Promise<ReadonlyMap<string, Declarations>> {
    const entries = (await listEntries(this.path)).filter(
      (entry) => (entry.isFile() || entry.isSymbolicLink()) && mayBeDocument(entry.name),
    );
    const documents = new Map<string, Declarations>();
    for (const { name } of entries) {
      try {
        const source = await readTextFile(join(this.path, name), { cwd: this.path });
        if (source.text.includes('parameters')) documents.set(name, declarationsIn(source));
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
      }
    }
    return documents;
  }

  async #read(path: string): Promise<Source> {
    const source = await readTextFile(path, { cwd: this.path });
    for (const warning of encodingWarnings(source)) this.onWarning?.(warning);
    return source;
  }

  async #findOneOf(folder: string, names: readonly string[]): Promise<string | undefined> {
    const present = await Promise.all(names.map((name) => hasEntry(join(folder, name))));
    const [name, other] = names.filter((_, index) => present[index]);
    if (other !== undefined) {
      throw failure('input', `${folder} has both ${name} and ${other}.`, { hint: 'Keep one of them.' });
    }
    return name === undefined ? undefined : this.#requireInWorkspace(join(folder, name));
  }

  async #requireInWorkspace(path: string): Promise<string> {
    const root = this.workspace ? dirname(this.workspace.path) : this.path;
    if (await resolvesWithin(root, path)) return path;
    throw failure('input', `${path} leads outside the workspace ${root}.`, {
      code: 'outside-workspace',
      hint: 'Put the file itself in the place of the link.',
    });
  }
}
