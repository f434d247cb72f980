import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { z } from 'zod';

const PACKAGE_FOLDER = /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/;
const NOTICE_FILE = /^(licen[cs]e|copying|notice|thirdpartynotices)(\.|-|$)/i;

const manifestModel = z.object({
  name: z.string(),
  version: z.string(),
  license: z.string().catch('see below'),
  repository: z
    .union([z.string(), z.object({ url: z.string() }).transform(({ url }) => url)])
    .catch('the npm registry'),
});

type Output = { readonly moduleIds: readonly string[] } | { readonly originalFileNames: readonly string[] };

async function readNotice(folder: string): Promise<string> {
  const manifest: unknown = JSON.parse(await readFile(join(folder, 'package.json'), 'utf8'));
  const { name, version, license, repository } = manifestModel.parse(manifest);
  const files = (await readdir(folder)).filter((file) => NOTICE_FILE.test(file));
  const texts = await Promise.all(files.map((file) => readFile(join(folder, file), 'utf8')));
  return [`${'='.repeat(80)}\n${name} ${version}\nLicence: ${license}\nSource: ${repository}`, ...texts].join('\n\n');
}

/** Collects the packages that end up in a bundle, so that their licences can be shipped with it. */
export class Licences {
  readonly #folders = new Set<string>();

  /** @param root What the paths of assets are relative to. */
  constructor(private readonly root: string) {}

  /** A plugin for both Rolldown and Vite. */
  readonly plugin = {
    name: 'licences',
    generateBundle: (_options: unknown, outputs: Readonly<Record<string, Output>>): void => {
      const sources = Object.values(outputs).flatMap((it) => ('moduleIds' in it ? it.moduleIds : it.originalFileNames));
      for (const source of sources.filter((id) => !id.startsWith('\0'))) {
        const [folder] = PACKAGE_FOLDER.exec(resolve(this.root, source)) ?? [];
        if (folder) this.#folders.add(folder);
      }
    },
  };

  async write(path: string): Promise<void> {
    const notices = await Promise.all([...this.#folders].sort().map(readNotice));
    if (notices.length > 0) await writeFile(path, notices.join('\n\n'));
  }
}
