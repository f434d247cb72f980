import { setTimeout as sleep } from 'node:timers/promises';
import { now } from '#platform/clock';
import { readText } from '../disk/text-file';
import type { Host } from '../kit/built-in';
import { runTool } from '../kit/tool';
import { UNATTENDED } from './define-package-manager';

/** apt takes as long over one package as over all, so from this many questions at once they share one answer. */
const CROWD = 4;
const GATHERING_MS = 25;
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

interface Questions {
  open: number;
  shared?: { readonly packages: ReturnType<typeof installed>; staleAt: number };
}

/** A run is known by its signal. */
const runs = new WeakMap<AbortSignal, Questions>();

export const forgetListing = ({ signal }: Host): boolean => runs.delete(signal);

/** A listing that has the package, if it is installed. */
export async function listingWith(name: string, host: Host): ReturnType<typeof installed> {
  // Only apt itself can tell the architectures of a package apart.
  if (name.includes(':')) return installed([name], host);
  const questions = runs.get(host.signal) ?? { open: 0 };
  runs.set(host.signal, questions);
  const fresh = () => (now() < (questions.shared?.staleAt ?? 0) ? questions.shared?.packages : undefined);
  questions.open++;
  try {
    if (!fresh()) await sleep(GATHERING_MS);
    return await (fresh() ?? (questions.open < CROWD ? installed([name], host) : share(questions, host)));
  } finally {
    questions.open--;
  }
}

function share(questions: Questions, host: Host): ReturnType<typeof installed> {
  const shared = { packages: installed([], host), staleAt: Infinity };
  questions.shared = shared;
  return shared.packages.finally(() => (shared.staleAt = now() + FRESH_MS));
}

/** The packages that apt installed for the sake of others. `apt-mark` reads the same file, but takes a second over it. */
export async function installedAutomatically(host: Host): Promise<Set<string>> {
  const setting = await runTool('apt-config', ['shell', 'FILE', 'Dir::State::extended_states/f'], host);
  const path = /^FILE='(.*)'$/m.exec(setting)?.[1]?.replaceAll("'\\''", "'");
  const records = (path === undefined ? undefined : await readText(path))?.split('\n\n') ?? [];
  const automatic = records.filter((record) => /^Auto-Installed: 1$/m.test(record));
  return new Set(automatic.flatMap((record) => /^Package: (\S+)/m.exec(record)?.[1] ?? []));
}
