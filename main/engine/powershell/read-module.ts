// Reads the resources of one version of a module from its files, without running any of them.
import { readFile, stat } from 'node:fs/promises';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { z } from 'zod';
import type { PowerShellEdition } from '#shared/manifest/powershell';
import { failure, Failure } from '#shared/problem/failure';
import { attempt } from '#shared/problem/refusal';
import { spellingIn } from '#shared/schema/conform';
import { decodeText } from '#shared/text/encoding';
import { anyObject, anyValue, byName, looseModel, numeric } from '#shared/value/model';
import { toMap } from '#shared/value/plain';
import { isList, isMap, type Value, type ValueMap } from '#shared/value/value';
import { readStamp } from '../cache-file';
import type { Context } from '../context';
import { ClassReader, isResourceClass, parsedTypesModel, type ParsedType } from './class-schema';
import { parseHelp } from './help';
import { findManifests, findModuleFolders, listFolder } from './module-path';
import { readMofSchema } from './mof-schema';
import { resourceSchema } from './property-schema';
import { hostsOf } from './run-hosts';

const resourceModel = looseModel({
  name: z.string(),
  kind: z.enum(['ClassBased', 'ScriptBased', 'Binary', 'Composite']),
  /** The file that defines the class, or the module of the functions. */
  file: z.string(),
  description: z.string().optional(),
  schema: anyObject,
  /** How many parameters each static `Export` takes. */
  exportArities: z.array(numeric(z.int())).default([]),
});
export type ModuleResource = z.output<typeof resourceModel>;

export const moduleModel = looseModel({
  name: z.string(),
  manifest: z.string(),
  version: z.string(),
  author: z.string().optional(),
  resources: z.array(resourceModel),
  /** A sentence for each file that could not be read. */
  problems: z.array(z.string()),
  /** The stamp of each file and folder that it was read from. */
  stamps: byName(z.string()),
});
export type PowerShellModule = z.output<typeof moduleModel>;

/** The stamp of a module that is used and was not found. No later run takes such a reading for current. */
export const NOT_FOUND = 'not found';

/** What `Read-Source` of host.ps1 gives. */
const sourceModel = looseModel({
  content: anyValue,
  errors: z.array(looseModel({ id: z.string(), line: numeric(z.int()), message: z.string() })),
});

/** The errors of a sound file that is parsed without the modules and assemblies that it uses. */
const CAUSED_BY_MISSING_TYPES = /TypeNotFound|^DscResource|NeedsToBeConstant/;
const MENTIONS_CLASS_RESOURCES = /^[^#\r\n]*\bDscResourcesToExport['"]?\s*=/im;
/** Each part of the start of a script: only comments can come before a `using` statement. */
const PREAMBLE = /[\s;]+|<#[^]*?#>|#.*|using[\s`]+(\w+)[\s`]+(?:(@\{[^}]*\})|'([^']*)'|"([^"]*)"|([^\s;]+))/giy;

interface ModuleReference {
  /** A name or a path. */
  readonly name: string;
  readonly version?: string;
}

/** Takes out the statements that would make the parser itself load a module or an assembly. Lines keep their numbers. */
function splitUsings(text: string): { code: string; modules: ModuleReference[] } {
  const modules: ModuleReference[] = [];
  const code = text.replace(PREAMBLE, (part, kind?: string, table?: string, ...names: (string | undefined)[]) => {
    if (kind === undefined || kind.toLowerCase() === 'namespace') return part;
    const entry = (key: string) => new RegExp(`${key}['"]?\\s*=\\s*['"]?([^'";\\s}]+)`, 'i').exec(table ?? '')?.[1];
    const name = table === undefined ? names.find(Boolean) : entry('ModuleName');
    if (name !== undefined && kind.toLowerCase() === 'module')
      modules.push({ name, version: entry('RequiredVersion') });
    return part.replace(/.+/g, '');
  });
  return { code, modules };
}

const textAt = (manifest: ValueMap, key: string): string | undefined => textsAt(manifest, key)[0];

/** The keys of a manifest ignore case. A module that is given as a hashtable counts by its name. */
function textsAt(manifest: ValueMap, key: string): string[] {
  const found = manifest.get(spellingIn(manifest, key) ?? key);
  return (isList(found) ? found : [found]).flatMap((item) => {
    if (isMap(item)) return textsAt(item, 'ModuleName');
    return (typeof item === 'string' && item !== '') || typeof item === 'number' ? String(item) : [];
  });
}

/** A module's version has up to four parts, and a semantic one has three. */
function versionOf(manifest: ValueMap): string {
  const [major = '0', minor = '0', patch = '0'] = (textAt(manifest, 'ModuleVersion') ?? '0').split('.');
  return [major, minor, patch].map((part) => Number.parseInt(part, 10) || 0).join('.');
}

/** For the paths of one module's manifests. */
export const byVersionDescending = (one: string, other: string): number =>
  other.localeCompare(one, 'en', { numeric: true });

class ModuleReader {
  readonly #stamps = new Map<string, string>();
  readonly #problems: string[] = [];
  readonly #parsed = new Set<string>();

  constructor(
    private readonly manifestPath: string,
    private readonly edition: PowerShellEdition,
    private readonly context: Context,
  ) {}

  async read(): Promise<PowerShellModule> {
    const { manifestPath } = this;
    const name = basename(manifestPath, extname(manifestPath));
    const text = await this.#readText(manifestPath);
    const scripted = await this.#readScriptResources(name);
    const hasClasses = MENTIONS_CLASS_RESOURCES.test(text);
    // Most modules have no resources, and PowerShell is not started for those.
    const manifest = hasClasses || scripted.length > 0 ? await this.#parseManifest(manifestPath) : toMap({});
    const resources = [...(hasClasses ? await this.#readClassResources(name, manifest) : []), ...scripted];
    const description = textAt(manifest, 'Description')?.split(/\r?\n/)[0];
    return {
      name,
      manifest: manifestPath,
      version: versionOf(manifest),
      author: textAt(manifest, 'CompanyName') ?? textAt(manifest, 'Author'),
      resources: resources.map((resource) => ({ ...resource, description: resource.description ?? description })),
      problems: this.#problems,
      stamps: this.#stamps,
    };
  }

  /** The stamp is taken first, so that a change during the read shows next time. */
  async #watch(path: string): Promise<void> {
    this.#stamps.set(path, await readStamp(path));
  }

  async #readText(path: string): Promise<string> {
    await this.#watch(path);
    return decodeText(await attempt(`read '${path}'`, () => readFile(path))).text;
  }

  async #list(folder: string): Promise<string[]> {
    await this.#watch(folder);
    return listFolder(folder);
  }

  /** Modules are written on Windows, so a path in one may have backslashes and any case. */
  async #locate(folder: string, relative: string): Promise<string | undefined> {
    const exact = resolve(folder, relative.replaceAll('\\', '/'));
    if (await stat(exact).catch(() => undefined)) return exact;
    const parent = dirname(exact) === exact ? undefined : await this.#locate(dirname(exact), '.');
    const name =
      parent && (await this.#list(parent)).find((each) => each.toLowerCase() === basename(exact).toLowerCase());
    return parent && name && join(parent, name);
  }

  /** Gives what the parser could read, and the first error with its place. */
  async #parse(kind: 'types' | 'manifest', text: string, path: string): Promise<{ content: Value; error?: string }> {
    const { edition, context } = this;
    const { content, errors } = sourceModel.parse(
      await hostsOf(context).use(edition, context, (host) => host.request(toMap({ kind, text }), context)),
    );
    const error = errors.find(({ id }) => !CAUSED_BY_MISSING_TYPES.test(id));
    return { content, error: error && `${path}:${error.line}: ${error.message}` };
  }

  async #parseManifest(path: string): Promise<ValueMap> {
    const { content, error } = await this.#parse('manifest', await this.#readText(path), path);
    if (error !== undefined) throw failure('failed', error);
    if (!isMap(content)) throw failure('failed', `'${path}' is not a module manifest: it has no hashtable.`);
    return content;
  }

  async #readClassResources(moduleName: string, manifest: ValueMap): Promise<ModuleResource[]> {
    const own: ParsedType[] = [];
    const used: ParsedType[] = [];
    await this.#collectFromManifest(this.manifestPath, manifest, own, used);
    const reader = new ClassReader([...own, ...used]);
    return own.filter(isResourceClass).map((type) => {
      const { schema, summary, exportArities } = reader.describe(type);
      const { name, file } = type;
      return {
        name,
        kind: 'ClassBased',
        file,
        description: summary,
        schema: resourceSchema(`${moduleName}/${name}`, summary, schema),
        exportArities,
      };
    });
  }

  /** @param used Gets the types that `using module` brings in. They can be bases, but are not the module's resources. */
  async #collectFromManifest(path: string, manifest: ValueMap, own: ParsedType[], used: ParsedType[]): Promise<void> {
    const files = ['RootModule', 'ModuleToProcess', 'NestedModules', 'ScriptsToProcess'].flatMap((key) =>
      textsAt(manifest, key),
    );
    for (const name of files) {
      const file = await this.#findModuleFile(dirname(path), { name });
      if (file === undefined && /\.ps[dm]?1$/i.test(name))
        this.#problems.push(`'${path}' names the file '${name}', which does not exist.`);
      await this.#collect(file, own, used);
    }
  }

  async #collect(path: string | undefined, own: ParsedType[], used: ParsedType[]): Promise<void> {
    if (path === undefined || this.#parsed.has(`${own === used} ${path}`)) return;
    this.#parsed.add(`${own === used} ${path}`);
    if (/\.psd1$/i.test(path)) return this.#collectFromManifest(path, await this.#parseManifest(path), own, used);
    if (!/\.psm?1$/i.test(path)) return;
    const text = await this.#readText(path);
    const lines = text.split(/\r\n?|\n/);
    const { code, modules } = splitUsings(text);
    const { content, error } = await this.#parse('types', code, path);
    // Its resources stay in the list, so that a document which uses one fails with this cause and not with "not found".
    if (error !== undefined) this.#problems.push(`PowerShell cannot load a file of a module. ${error}`);
    own.push(...parsedTypesModel.parse(content).map((type) => ({ ...type, file: path, lines })));
    for (const module of modules) await this.#collect(await this.#findModuleFile(dirname(path), module), used, used);
  }

  /** Finds a module as `Import-Module` would: a file, a folder, or a name on the module path. */
  async #findModuleFile(folder: string, { name, version }: ModuleReference): Promise<string | undefined> {
    const { edition, context } = this;
    const found =
      (await this.#locate(folder, name)) ??
      (await this.#locate(folder, `${name}.psd1`)) ??
      (await this.#locate(folder, `${name}.psm1`));
    if (found !== undefined && found !== this.manifestPath && !(await stat(found)).isDirectory()) return found;
    if (found === this.manifestPath) return this.#locate(folder, `${name}.psm1`);
    for (const each of found === undefined ? await findModuleFolders(edition, context, name) : [found]) {
      await this.#watch(each);
      const manifests = (await findManifests(each)).sort(byVersionDescending);
      const file =
        manifests.find((manifest) => basename(dirname(manifest)) === version) ??
        manifests[0] ??
        (await this.#locate(each, `${basename(each)}.psm1`));
      if (file !== undefined) return file;
    }
    // A missing file shows in the stamp of its folder, but a module can be installed anywhere on the path.
    if (!/[\\/]|\.(?:dll|ps[dm]?1)$/i.test(name)) this.#stamps.set(join(folder, name), NOT_FOUND);
    return undefined;
  }

  async #readScriptResources(moduleName: string): Promise<ModuleResource[]> {
    const root = await this.#locate(dirname(this.manifestPath), 'DSCResources');
    const resources: ModuleResource[] = [];
    for (const name of root === undefined ? [] : await this.#list(root)) {
      try {
        const resource = await this.#readScriptResource(moduleName, join(root ?? '', name));
        if (resource) resources.push(resource);
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
        this.#problems.push(`The resource ${name} of the module ${moduleName} is skipped. ${error.message}`);
      }
    }
    return resources;
  }

  async #readScriptResource(moduleName: string, folder: string): Promise<ModuleResource | undefined> {
    const names = await this.#list(folder);
    const fileEnding = (ending: string): string | undefined => {
      const name = names.find((each) => each.toLowerCase() === (basename(folder) + ending).toLowerCase());
      return name && join(folder, name);
    };
    const [mof, composite] = [fileEnding('.schema.mof'), fileEnding('.schema.psm1')];
    if (mof === undefined) {
      const name = basename(folder);
      const schema = resourceSchema(`${moduleName}/${name}`, undefined, { type: 'object' });
      return composite === undefined
        ? undefined
        : { name, kind: 'Composite', file: composite, schema, exportArities: [] };
    }
    const { name, description, schema } = readMofSchema(await this.#readText(mof), mof);
    const summary = description ?? (await this.#readAboutTopic(folder, name));
    const file = fileEnding('.psd1') ?? fileEnding('.psm1') ?? fileEnding('.dll');
    for (const each of [file, fileEnding('.psm1')]) if (each !== undefined) await this.#watch(each);
    const kind = file === undefined ? 'Binary' : 'ScriptBased';
    return {
      name,
      kind,
      file: file ?? mof,
      description: summary,
      schema: resourceSchema(`${moduleName}/${name}`, summary, schema),
      exportArities: [],
    };
  }

  /** Few MOF files describe their resource. The modules of the DSC Community do so in a help topic. */
  async #readAboutTopic(folder: string, name: string): Promise<string | undefined> {
    const topic = await this.#locate(folder, `en-US/about_${name}.help.txt`);
    return topic && parseHelp(await this.#readText(topic)).summary;
  }
}

export const readModule = (
  manifestPath: string,
  edition: PowerShellEdition,
  context: Context,
): Promise<PowerShellModule> => new ModuleReader(manifestPath, edition, context).read();
