import type { Host } from '../kit/built-in';
import { runTool } from '../kit/tool';
import { UNATTENDED } from './define-package-manager';

/** apt takes as long over one package as over all, so from this many questions at once they share one answer. */
const CROWD = 4;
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
  const questions = runs.get(host.signal) ?? { open: 0 };
  runs.set(host.signal, questions);
  // Only apt itself can tell the architectures of a package apart.
  if (name.includes(':')) return installed([name], host);
  if (questions.shared && performance.now() < questions.shared.staleAt) return questions.shared.packages;
  if (questions.open + 1 < CROWD) {
    questions.open++;
    return installed([name], host).finally(() => questions.open--);
  }
  const shared = { packages: installed([], host), staleAt: Infinity };
  questions.shared = shared;
  return shared.packages.finally(() => (shared.staleAt = performance.now() + FRESH_MS));
}
