import { planLink, planRemoval, refuseOtherKind } from '#platform/files/plan-effects';
import { refusal } from '#shared/problem/refusal';
import type { FileNode } from '#shared/run/change';
import { absence, readAttributes, resolveAttributes } from '../disk/attributes';
import { expandHome, listWithin, resolvePath } from '../disk/paths';
import { lacksRightsTo } from '../disk/rights';
import { filesOf, type Host } from '../kit/built-in';
import type { Actual, FileProvider } from '../kit/provider';
import type { LinkState } from './link';

async function describe(path: string, node: FileNode, desired: LinkState, host: Host): Promise<Actual<LinkState>> {
  const { owner, group } = await readAttributes(path, node, desired, host);
  const isDesired = desired.target !== undefined && expandHome(desired.target, host) === node.target;
  return { target: isDesired ? desired.target : node.target, owner, group };
}

export const localLinks: FileProvider<LinkState> = {
  async read(desired, host) {
    const path = resolvePath(desired.path, host);
    const node = await filesOf(host).lstat(path);
    return node?.kind === 'link' ? describe(path, node, desired, host) : absence(desired, node, host);
  },

  async planFiles({ desired, actual }, host) {
    const [path, files] = [resolvePath(desired.path, host), filesOf(host)];
    if (desired._exist === false) return { effects: await planRemoval(files, path) };
    refuseOtherKind(path, await files.lstat(path), 'link');
    const owner = await resolveAttributes(path, desired, host);
    const target = desired.target === undefined ? actual?.target : expandHome(desired.target, host);
    if (target === undefined) throw refusal(`Cannot create the link '${path}': it has no 'target'.`);
    return { effects: await planLink(files, path, target, owner) };
  },

  async list(host, scope) {
    const states: Actual<LinkState>[] = [];
    for (const { shown, path, node } of await listWithin(scope?.path ?? '.', host)) {
      if (node.kind === 'link') states.push({ path: shown, ...(await describe(path, node, { path: shown }, host)) });
    }
    return states;
  },

  needsElevation: (desired, host) => lacksRightsTo(desired, 'replace-link', host),
};
