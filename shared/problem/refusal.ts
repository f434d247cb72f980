import { errorCode, failure, type Failure } from './failure';
import { causeOfFileError } from './file-error';

/** A change that is not made, with the cause and what to do about it. */
export const refusal = (message: string, hint?: string): Failure =>
  failure('failed', message, { code: 'refused', hint });

const ELEVATE = 'If the run is not elevated, run it as root or an administrator.';
const LACK_OF_RIGHTS = ['EACCES', 'EPERM'];

/** A refusal that more rights would lift. */
export const denial = (message: string): Failure => failure('failed', message, { code: 'denied', hint: ELEVATE });

/** Whether it failed for a lack of rights. */
export const isDenial = ({ diagnostics }: Pick<Failure, 'diagnostics'>): boolean =>
  diagnostics.some(({ code }) => code === 'denied' || code === 'security-context');

/** Does the work, and turns an error of the operating system into "Cannot `action`: cause." */
export async function attempt<Result>(action: string, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error)) throw error;
    const message = `Cannot ${action}: ${causeOfFileError(error)}.`;
    const isDenied = LACK_OF_RIGHTS.includes(errorCode(error) ?? '');
    throw isDenied ? denial(message) : refusal(message);
  }
}
