import type { ComponentProps } from 'react';
import { ErrorBoundary } from '../components/ErrorBoundary';
import { lazyView } from '../components/lazy-view';

const ReadOnlyEditor = lazyView(async () => (await import('./ReadOnlyEditor')).ReadOnlyEditor);

/** A read-only text with highlighting and search, which fills its pane. Monaco loads when the first one is shown. */
export function CodeView(props: ComponentProps<typeof ReadOnlyEditor>) {
  return (
    <ErrorBoundary>
      <ReadOnlyEditor {...props} />
    </ErrorBoundary>
  );
}
