import { lazy, type ComponentType, type LazyExoticComponent } from 'react';

/** A view whose code loads when it is first drawn. An `ErrorBoundary` above it shows the wait. */
export const lazyView = <Props>(load: () => Promise<ComponentType<Props>>): LazyExoticComponent<ComponentType<Props>> =>
  lazy(async () => ({ default: await load() }));
