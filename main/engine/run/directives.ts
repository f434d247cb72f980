import type { Document } from '#shared/document/document';
import { placed } from '#shared/document/evaluate-at';
import type { SecurityContext } from '#shared/document/model';
import { errorAt, within, type Origin } from '#shared/document/origin';
import { DSC_VERSION } from '#shared/document/schema-uri';
import { parseRequirement, satisfies } from '#shared/manifest/version-requirement';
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

export function checkVersion({ directives: { version }, origin }: Document): void {
  if (version === undefined) return;
  const at = within(origin, 'directives', 'version');
  try {
    if (satisfies(DSC_VERSION, parseRequirement(version))) return;
  } catch (error) {
    throw placed(error, at);
  }
  const message = `The document needs DSC version '${version}', and this engine implements ${DSC_VERSION}.`;
  throw new Failure('invalid', [errorAt(at, 'dsc-version', message)]);
}
