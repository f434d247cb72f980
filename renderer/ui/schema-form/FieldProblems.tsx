import type { SchemaProblem } from '#shared/schema/validate';
import { color } from '../theme/tokens';

export function FieldProblems({ problems }: { readonly problems: readonly Pick<SchemaProblem, 'message' | 'hint'>[] }) {
  return problems.map(({ message, hint }) => (
    <div key={message} role="alert" style={{ color: color.danger, fontSize: 12, overflowWrap: 'anywhere' }}>
      {message} {hint}
    </div>
  ));
}
