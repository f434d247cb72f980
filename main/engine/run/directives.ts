import { errorAt, within, type Origin } from '#shared/document/origin';
import type { SecurityContext } from '#shared/manifest/command';
import { Failure } from '#shared/problem/failure';
import type { RunContext } from './run-context';

export function checkSecurityContext(wanted: SecurityContext | undefined, origin: Origin, site: RunContext): void {
  const { isElevated, mayElevate } = site;
  if (wanted !== (isElevated ? 'restricted' : 'elevated') || (mayElevate && !isElevated)) return;
  const [message, hint] = isElevated
    ? ['The securityContext is restricted, but this process is elevated.', 'Run it as an ordinary user.']
    : [
        'The securityContext is elevated, but this process is not.',
        'Run it as root or as an administrator, or with --elevate.',
      ];
  throw new Failure('invalid', [
    errorAt(within(origin, 'directives', 'securityContext'), 'security-context', message, hint),
  ]);
}
