import { planPermissions, planRemoval, planWrite, refuseOtherKind } from '#platform/files/plan-effects';
import { absence, hasAttributes, readAttributes, resolveAttributes } from '../disk/attributes';
import { listWithin, resolvePath } from '../disk/paths';
import { lacksRightsTo } from '../disk/rights';
import { filesOf } from '../kit/built-in';
import type { Actual, FileProvider } from '../kit/provider';
import { planContent, readContent } from './content';
import type { FileState } from './file';

const CONTENT_PROPERTIES = ['content', 'source', 'sha256', 'eol', 'encoding'] as const;

const managesContent = (desired: FileState): boolean => CONTENT_PROPERTIES.some((name) => desired[name] !== undefined);

export const localFiles: FileProvider<FileState> = {
  async read(desired, host) {
    const path = resolvePath(desired.path, host);
    const node = await filesOf(host).stat(path);
    if (node?.kind !== 'file') return absence(desired, node, host);
    // Skip the content if only attributes are managed: setting a private key's mode must not show the key.
    const readsContent = managesContent(desired) || !hasAttributes(desired);
    const [attributes, content] = await Promise.all([
      readAttributes(path, node, desired, host),
      readsContent ? readContent({ path, node }, desired, host) : {},
    ]);
    return { ...attributes, ...content };
  },

  async planFiles({ desired, differs }, host) {
    const [path, files] = [resolvePath(desired.path, host), filesOf(host)];
    if (desired._exist === false) return { effects: await planRemoval(files, path) };
    const node = await files.stat(path);
    refuseOtherKind(path, node, 'file');
    const permissions = await resolveAttributes(path, desired, host);
    const changesContent = CONTENT_PROPERTIES.some(differs);
    if (node && !changesContent) return { effects: await planPermissions(files, path, 'file', permissions) };

    const { content, state, modeIfNew } = await planContent(desired, path, node, host);
    const mode = permissions.mode ?? (node ? undefined : modeIfNew);
    const writeKind = (desired.content ?? desired.source) === undefined ? 'convert' : 'replace';
    const effects = await planWrite(files, path, content, writeKind, { ...permissions, mode });
    return { effects, state: changesContent ? state : undefined };
  },

  async list(host, scope) {
    const states: Actual<FileState>[] = [];
    for (const { shown, path, node } of await listWithin(scope?.path ?? '.', host)) {
      if (node.kind !== 'file') continue;
      const content = await readContent({ path, node }, { path: shown }, host);
      states.push({ path: shown, ...content, ...(await readAttributes(path, node, {}, host)) });
    }
    return states;
  },

  needsElevation: (desired, host) =>
    lacksRightsTo(desired, managesContent(desired) ? 'replace-file' : 'in-place', host),
};
