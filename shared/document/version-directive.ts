import { parseRequirement, satisfies } from '../manifest/version-requirement';
import { Failure } from '../problem/failure';
import type { Document } from './document';
import { withPosition } from './evaluate-at';
import { errorAt, within } from './origin';
import { DSC_VERSION } from './schema-uri';

export function checkVersion({ directives: { version }, origin }: Document): void {
  if (version === undefined) return;
  const at = within(origin, 'directives', 'version');
  try {
    if (satisfies(DSC_VERSION, parseRequirement(version))) return;
  } catch (error) {
    throw withPosition(error, at);
  }
  const message = `The document needs DSC version '${version}', and this engine implements ${DSC_VERSION}.`;
  throw new Failure('invalid', [errorAt(at, 'dsc-version', message)]);
}
