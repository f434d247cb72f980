import { isElevated } from '#platform/elevation';
import { isWindows } from '#platform/environment';
import type { SpawnContext } from '#platform/find-executable';
import type { SecurityContext } from '#shared/manifest/command';
import { failure } from '#shared/problem/failure';

const ADMINISTRATOR = isWindows ? 'Administrator' : 'root';

/** Fails unless this process runs in that context. `subject` starts the message, as in "The document". */
export async function requireSecurityContext(
  subject: string,
  required: SecurityContext | undefined,
  host: SpawnContext,
): Promise<void> {
  if (required === undefined || required === 'current') return;
  if ((await isElevated(host)) === (required === 'elevated')) return;
  throw failure('failed', `${subject} requires the ${required} security context.`, {
    code: 'security-context',
    hint:
      required === 'elevated' ? `Run it as ${ADMINISTRATOR}.` : `Run it as an ordinary user, not as ${ADMINISTRATOR}.`,
  });
}
