import { lazy } from 'react';

/** A read-only text with highlighting and search, which fills its pane. Monaco loads when the first one is shown. */
export const CodeView = lazy(async () => ({ default: (await import('../monaco/ReadOnlyEditor')).ReadOnlyEditor }));
