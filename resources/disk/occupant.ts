import type { Stats } from 'node:fs';
import { z } from 'zod';
import type { Host } from '../kit/built-in';
import { readOnly } from '../kit/property';
import { refusal } from '../kit/refusal';

const KINDS = ['file', 'directory', 'link', 'special file'] as const;
type Kind = (typeof KINDS)[number];

export const occupantProperty = () => ({
  occupiedBy: readOnly(z.enum(KINDS)).describe('What is at the path instead. It is never replaced or removed.'),
});

function kindOf(stats: Stats): Kind {
  if (stats.isSymbolicLink()) return 'link';
  if (stats.isDirectory()) return 'directory';
  return stats.isFile() ? 'file' : 'special file';
}

/** The state of an instance at whose path there is nothing, or something of another kind. */
export function absence(
  desired: { readonly path: string; readonly _exist?: boolean },
  stats: Stats | undefined,
  host: Host,
): { _exist: false; occupiedBy?: Kind } {
  if (stats && desired._exist === false)
    host.log('warn', `'${desired.path}' is a ${kindOf(stats)}, so it is left alone.`);
  return { _exist: false, occupiedBy: stats && kindOf(stats) };
}

/** What a change will find at the path, which in a preview is nothing if an earlier instance removes it. */
export const unlessVacated = (path: string, stats: Stats | undefined, { vacated }: Host): Stats | undefined =>
  vacated?.has(path) ? undefined : stats;

export function refuseOtherKind(path: string, stats: Stats | undefined, wanted: Kind): void {
  if (!stats || kindOf(stats) === wanted) return;
  throw refusal(
    `'${path}' is a ${kindOf(stats)}, where a ${wanted} is wanted.`,
    'Remove it first, or use another path.',
  );
}
