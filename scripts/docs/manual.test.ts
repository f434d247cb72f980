import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { inProject } from '../support/project';

const inFolder = (folder) => readdirSync(inProject(folder)).map((name) => inProject(folder, name));
const README = inProject('README.md');
const PAGES = inFolder('docs').filter((path) => path.endsWith('.md'));
const ALL = [README, inProject('e2e/conformance/README.md'), ...PAGES];

const proseOf = (page) => readFileSync(page, 'utf8').replace(/^ *```[\s\S]*?^ *```/gm, '');

/** As GitHub makes them from the headings. */
const anchorsOf = (page) =>
  Array.from(proseOf(page).matchAll(/^#+ (.*)/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-'),
  );

function linksOf(page) {
  const links = proseOf(page)
    .replace(/`[^`\n]*`/g, '')
    .matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g);
  return Array.from(links, ([, path, anchor]) => ({
    page,
    target: path ? resolve(dirname(page), path) : page,
    anchor,
  }));
}

function unlinked(paths, pages) {
  const targets = new Set(pages.flatMap(linksOf).map(({ target }) => target));
  return paths.filter((path) => !targets.has(path));
}

test('every link of the manual leads to a file, and to a heading in it', () => {
  const isBroken = ({ target, anchor }) => !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
  expect(ALL.flatMap(linksOf).filter(isBroken)).toEqual([]);
});

test('the README leads to every page', () => {
  expect(unlinked(PAGES, [README])).toEqual([]);
});

test('every picture is shown on some page', () => {
  expect(unlinked(inFolder('docs/images'), ALL)).toEqual([]);
});
