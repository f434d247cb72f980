import type { Instance } from '#shared/document/document';
import { placeAt, within } from '#shared/document/origin';
import { editionOf, MODULE_PATH_OVERRIDE } from '#shared/manifest/powershell';
import { Failure } from '#shared/problem/failure';
import type { Catalog } from '../catalog/catalog';
import { discoverOnDemand } from '../catalog/discover';
import type { Context } from '../context';
import { openResource } from '../resource/open';
import type { Resource } from '../resource/resource';

/** Finds the resource of each instance of a run. A type that many instances share is looked up once. */
export class Types {
  #found = new Map<string, Promise<Resource>>();

  constructor(public catalog: Catalog) {}

  /** Runs discovery again, since an earlier instance may have installed a type. */
  async refresh(context: Context): Promise<void> {
    this.catalog = await discoverOnDemand(context);
    this.#found = new Map();
  }

  async openResourceFor({ type, requireVersion, directives, origin }: Instance, context: Context): Promise<Resource> {
    const query = { type, version: requireVersion, adapter: directives?.requireAdapter };
    const identity = [type.toLowerCase(), query.version, query.adapter, context.env[MODULE_PATH_OVERRIDE]].join('\n');
    const { catalog } = this;
    const found =
      this.#found.get(identity) ?? catalog.find(query, context).then((entry) => openResource(entry, catalog));
    this.#found.set(identity, found);
    try {
      return await found;
    } catch (error) {
      // An earlier instance of the same adapter may yet install the module.
      if (editionOf(query.adapter)) this.#found.delete(identity);
      if (!(error instanceof Failure) || error.kind === 'cancelled') throw error;
      const place = placeAt(within(origin, 'type'));
      throw new Failure(
        'invalid',
        error.diagnostics.map((cause) => ({ ...cause, place })),
      );
    }
  }
}
