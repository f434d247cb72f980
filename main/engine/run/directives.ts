import type { SecurityContext } from '#shared/document/model';
import { errorAt, within, type Origin } from '#shared/document/origin';
import { Failure } from '#shared/problem/failure';

export function checkSecurityContext(wanted: SecurityContext | undefined, origin: Origin, isElevated: boolean): void {
  if (wanted !== (isElevated ? 'restricted' : 'elevated')) return;
  const [message, hint] = isElevated
    ? ['The securityContext is restricted, but this process is elevated.', 'Run it as an ordinary user.']
    : ['The securityContext is elevated, but this process is not.', 'Run it as root or as an administrator.'];
  throw new Failure('invalid', [
    errorAt(within(origin, 'directives', 'securityContext'), 'security-context', message, hint),
  ]);
}
