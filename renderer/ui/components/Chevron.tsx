import { color } from '../theme/tokens';

/** Shows whether a row is expanded. Without `open` it is a blank spacer, so that rows line up. */
export function Chevron({ open }: { readonly open?: boolean }) {
  return (
    <svg viewBox="0 0 16 16" width={16} height={16} aria-hidden style={{ flex: 'none', display: 'block' }}>
      {open !== undefined && (
        <path
          d={open ? 'M4.5 6.5L8 10l3.5-3.5' : 'M6.5 4.5L10 8l-3.5 3.5'}
          fill="none"
          stroke={color.muted}
          strokeWidth={1.4}
          strokeLinecap="round"
          strokeLinejoin="round"
        />
      )}
    </svg>
  );
}
