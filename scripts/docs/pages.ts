import { format, resolveConfig } from 'prettier';
import { inProject } from '../support/project';
import { functionsPage } from './functions-page';
import { limitsPage } from './limits-page';
import { resourcesPage } from './resources-page';

const PAGES: Record<string, () => string> = {
  'docs/functions.md': functionsPage,
  'docs/limits.md': limitsPage,
  'docs/resources.md': resourcesPage,
};

const NOTICE = '<!-- Generated from the definitions in the source. Change those, and run `npm run docs`. -->';

/** The pages that are written from definitions, as they should now read. */
export function generatedPages(): Promise<{ path: string; text: string }[]> {
  return Promise.all(
    Object.entries(PAGES).map(async ([path, write]) => {
      const options = { ...(await resolveConfig(inProject(path))), filepath: path };
      return { path, text: await format(`${NOTICE}\n\n${write()}`, options) };
    }),
  );
}
