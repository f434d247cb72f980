import { firstFew, plural } from '../text/words';
import type { RunView } from './run-view';

/** `remediated`: it had drifted, and a test after the set found it compliant. `failed`: compliance is unknown. */
export type Compliance = 'compliant' | 'drifted' | 'remediated' | 'failed';

/** What one round of a drift watch found. */
export interface Check {
  readonly checkedAt: string;
  readonly status: Compliance;
  readonly total: number;
  /** The names of the instances that differ at the end of the round. */
  readonly drifted: readonly string[];
  /** Those that differed at its start, and no longer do. */
  readonly remediated: readonly string[];
  readonly errors: readonly string[];
  readonly restarts: RunView['restarts'];
}

export const LONGEST_INTERVAL_SECONDS = 24 * 24 * 60 * 60;

const NAMES_SHOWN = 5;

/** One line, such as "2 of 9 drifted: Site config, nginx". */
export function summarizeCheck({ total, drifted, remediated, errors }: Check): string {
  const parts = [
    remediated.length > 0 && `${remediated.length} of ${total} put right: ${firstFew(remediated, NAMES_SHOWN)}`,
    drifted.length > 0 && `${drifted.length} of ${total} drifted: ${firstFew(drifted, NAMES_SHOWN)}`,
    errors[0] !== undefined && `${errors[0]}${errors.length > 1 ? ` (and ${errors.length - 1} more)` : ''}`,
  ].filter(Boolean);
  return parts.length > 0 ? parts.join(' · ') : `No drift in ${total} ${plural(total, 'instance')}`;
}

/** Whether to notify the user of a check: it found a new problem, or changed the machine. */
export function shouldNotify(check: Check, previous: Check | undefined): boolean {
  if (check.status === 'compliant') return false;
  return check.remediated.length > 0 || !previous || summarizeCheck(check) !== summarizeCheck(previous);
}
