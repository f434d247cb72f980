import { lazyView } from './lazy-view';

/** A read-only text with highlighting and search, which fills its pane. Monaco loads when the first one is shown. */
export const CodeView = lazyView(async () => (await import('../monaco/ReadOnlyEditor')).ReadOnlyEditor);
