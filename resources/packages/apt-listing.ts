import { setTimeout as sleep } from 'node:timers/promises';
import { now } from '#platform/clock';
import { readText } from '../disk/text-file';
import type { Host } from '../kit/built-in';
import { runTool } from '../kit/tool';
import { UNATTENDED } from './define-package-manager';

/** Listing all packages is as fast as listing one, so this many concurrent queries or more share one listing. */
const SHARED_FROM = 4;
const BATCH_WINDOW_MS = 25;
const FRESH_MS = 2000;

export async function installed(names: readonly string[], host: Host) {
  const listing = await runTool('apt', ['list', '--installed', ...names], host, UNATTENDED);
  return Array.from(listing.matchAll(/^([^\s/]+)\/(\S*) (\S+) /gm), ([, packageName, source, version]) => ({
    _exist: true,
    packageName,
    version,
    source,
  }));
}

interface PendingQueries {
  open: number;
  shared?: { readonly packages: ReturnType<typeof installed>; staleAt: number };
}

/** Keyed by the run's abort signal, which identifies the run. */
const runs = new WeakMap<AbortSignal, PendingQueries>();

export const forgetListing = ({ signal }: Host): boolean => runs.delete(signal);

/** A listing that has the package, if it is installed. */
export async function listingWith(name: string, host: Host): ReturnType<typeof installed> {
  // Only apt itself can tell the architectures of a package apart.
  if (name.includes(':')) return installed([name], host);
  const queries = runs.get(host.signal) ?? { open: 0 };
  runs.set(host.signal, queries);
  const fresh = () => (now() < (queries.shared?.staleAt ?? 0) ? queries.shared?.packages : undefined);
  queries.open++;
  try {
    if (!fresh()) await sleep(BATCH_WINDOW_MS);
    return await (fresh() ?? (queries.open < SHARED_FROM ? installed([name], host) : share(queries, host)));
  } finally {
    queries.open--;
  }
}

function share(queries: PendingQueries, host: Host): ReturnType<typeof installed> {
  const shared = { packages: installed([], host), staleAt: Infinity };
  queries.shared = shared;
  return shared.packages.finally(() => (shared.staleAt = now() + FRESH_MS));
}

/** The packages installed as dependencies. Reads apt's state file directly, as `apt-mark` takes about a second. */
export async function installedAutomatically(host: Host): Promise<Set<string>> {
  const setting = await runTool('apt-config', ['shell', 'FILE', 'Dir::State::extended_states/f'], host);
  const path = /^FILE='(.*)'$/m.exec(setting)?.[1]?.replaceAll("'\\''", "'");
  const records = (path === undefined ? undefined : await readText(path, host))?.split('\n\n') ?? [];
  const automatic = records.filter((record) => /^Auto-Installed: 1$/m.test(record));
  return new Set(automatic.flatMap((record) => /^Package: (\S+)/m.exec(record)?.[1] ?? []));
}
