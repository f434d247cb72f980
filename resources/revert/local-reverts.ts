import { lacksRightsTo } from '../disk/rights';
import { withGitLocks } from '../git-config/config-lock';
import type { Host } from '../kit/built-in';
import type { FileProvider } from '../kit/provider';
import { mergePath, replacesContent, type PathMerge } from './merge-path';
import type { RevertState } from './revert';

/** The kit gives each inspection a host of its own. Its read and its plan share one merge. */
const merges = new WeakMap<Host, Promise<PathMerge>>();

function mergeOnce(desired: RevertState, host: Host): Promise<PathMerge> {
  const merge = merges.get(host) ?? mergePath(desired, host);
  merges.set(host, merge);
  return merge;
}

export const localReverts: FileProvider<RevertState> = {
  async read(desired, host) {
    const { effects, conflict, obstacle } = await mergeOnce(desired, host);
    if (conflict !== undefined) host.log('warn', `Conflict, left alone: ${conflict}`);
    if (obstacle !== undefined) host.log('warn', obstacle);
    return { reverted: effects.length === 0 };
  },

  async planFiles({ desired }, host) {
    const { effects } = await mergeOnce(desired, host);
    const own = effects.filter(({ isLeftover }) => !isLeftover);
    const action = own.length !== 1 ? 'update' : !own[0]?.before ? 'create' : own[0].after ? 'update' : 'delete';
    return { effects, action };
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
