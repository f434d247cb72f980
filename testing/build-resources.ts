import type { TestProject } from 'vitest/node';
import { buildResources } from '../scripts/build/resources';
import { Folder } from './folder';

/** Runs before any test: builds the built-in resources' manifests and executable, for `builtResources`. */
export async function setup(project: TestProject) {
  const built = await Folder.create();
  await buildResources(built.root);
  project.provide('builtResources', built.root);
  return () => built.remove();
}
