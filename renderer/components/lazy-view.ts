import { lazy, type ComponentType, type LazyExoticComponent } from 'react';

/** A named export that loads when it is first drawn. An `ErrorBoundary` above it shows the wait. */
export function lazyView<Name extends string, Props>(
  name: Name,
  load: () => Promise<Record<NoInfer<Name>, ComponentType<Props>>>,
): LazyExoticComponent<ComponentType<Props>> {
  return lazy(async () => ({ default: (await load())[name] }));
}
