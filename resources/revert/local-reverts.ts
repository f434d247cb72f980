import type { FileNode } from '#shared/run/change';
import { readableText } from '#shared/text/stray-bytes';
import { readAttributes } from '../disk/attributes';
import { resolvePath } from '../disk/paths';
import { lacksRightsTo } from '../disk/rights';
import { withGitLocks } from '../git-config/config-lock';
import { filesOf, type Host } from '../kit/built-in';
import type { Actual, FileProvider } from '../kit/provider';
import { mergePath, replacesContent, type PathMerge } from './merge-path';
import type { RevertState } from './revert';

/** The kit gives each inspection a host of its own. Its read and its plan share one merge. */
const merges = new WeakMap<Host, Promise<PathMerge>>();

function mergeOnce(desired: RevertState, host: Host): Promise<PathMerge> {
  const merge = merges.get(host) ?? mergePath(desired, host);
  merges.set(host, merge);
  return merge;
}

const ATTRIBUTES = ['mode', 'owner', 'group', 'target'] as const;

async function describe(path: string, node: FileNode | undefined, host: Host): Promise<Actual<RevertState>> {
  const { mode, owner, group } = node ? await readAttributes(path, node, {}, host) : {};
  return {
    mode: node?.kind === 'link' ? undefined : mode,
    owner,
    group,
    target: node?.target && readableText(node.target),
  };
}

export const localReverts: FileProvider<RevertState> = {
  async read(desired, host) {
    const { effects, conflict, obstacle } = await mergeOnce(desired, host);
    if (conflict !== undefined) host.log('warn', `Conflict, left alone: ${conflict}`);
    if (obstacle !== undefined) host.log('warn', obstacle);
    const path = resolvePath(desired.path, host);
    return { reverted: effects.length === 0, ...(await describe(path, await filesOf(host).lstat(path), host)) };
  },

  async planFiles({ desired, actual }, host) {
    const { effects } = await mergeOnce(desired, host);
    const own = effects.filter(({ isLeftover }) => !isLeftover);
    const [first, last] = [own[0], own.at(-1)];
    if (!first || !last) return { effects };
    const state = await describe(last.path, last.after, host);
    if (!first.before || !last.after) return { effects, state, action: first.before ? 'delete' : 'create' };
    return { effects, state, alsoDiffering: ATTRIBUTES.filter((name) => state[name] !== actual?.[name]) };
  },

  withLocks: withGitLocks,

  needsElevation(desired, host) {
    const { path, before, after } = desired;
    if (!before) return lacksRightsTo({ path, _exist: false }, 'in-place', host);
    const restored = (name: 'mode' | 'uid' | 'gid'): string | undefined =>
      before[name] === after?.[name] ? undefined : before[name]?.toString();
    const target = { path, mode: restored('mode'), owner: restored('uid'), group: restored('gid') };
    const isReplaced = before.kind === 'link' || before.kind !== after?.kind;
    return lacksRightsTo(
      target,
      isReplaced ? 'replace-link' : replacesContent(desired) ? 'replace-file' : 'in-place',
      host,
    );
  },
};
