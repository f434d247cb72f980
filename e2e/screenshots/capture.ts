import { hostname, userInfo } from 'node:os';
import { inProject, ROOT } from '../../scripts/support/project';
import type { ConsoleApp } from '../support/console-app';
import { expect } from '../support/test';

const SIZE = [1360, 820] as const;
const SMALLEST = [1024, 700] as const;

/** Replaces this machine's host name, user and paths in the page with made-up ones. */
async function anonymize({ page, home }: ConsoleApp) {
  const replacements = [
    [home.root, '/home/admin'],
    [ROOT.replace(/[\\/]$/, ''), '/opt/dsc-console'],
    [hostname(), 'web-01'],
    [`${userInfo().username}, `, 'admin, '],
  ];
  await page.evaluate(async (replacements) => {
    // Lists and graphs draw again in the frames after a change of size.
    for (let frame = 0; frame < 6; frame++) await new Promise(requestAnimationFrame);
    // The editor splits a long line into spans, and perhaps a path with it.
    for (const line of document.querySelectorAll('.view-line > span')) {
      const [first, ...others] = line.children;
      const isOneColour = others.every((span) => span.className === first.className);
      if (others.length === 0 || !isOneColour) continue;
      first.textContent = line.textContent;
      for (const span of others) span.remove();
    }
    const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    while (texts.nextNode()) {
      const text = texts.currentNode as Text;
      for (const [real, shown] of replacements)
        if (text.data.includes(real)) text.data = text.data.replaceAll(real, shown);
    }
  }, replacements);
}

/** Finds function calls without highlighting, which a change of theme briefly removes. */
const uncolouredCalls = ({ page }: ConsoleApp) =>
  page
    .locator('.monaco-editor', { has: page.getByLabel('Configuration text') })
    .locator('.view-line > span > span', { hasText: /"\[\w+\(/ });

/**
 * Saves the window as docs/images/NAME.png. The dark theme and the smallest supported size are for a look before a
 * release, and go to test-results/screenshots.
 * @param reopen Brings back a list or a tip that a change of size closes.
 */
export async function capture(app: ConsoleApp, name: string, reopen?: () => Promise<void>) {
  const variants = [
    { theme: 'dark', size: SMALLEST, target: `${name}-small` },
    { theme: 'dark', size: SIZE, target: `${name}-dark` },
    { theme: 'light', size: SIZE, target: inProject('docs', 'images', `${name}.png`) },
  ] as const;
  await app.page.mouse.move(0, 400);
  for (const { theme, size, target } of variants) {
    await app.setTheme(theme);
    await app.resize(...size);
    await expect(uncolouredCalls(app)).toHaveCount(0);
    await reopen?.();
    await anonymize(app);
    await app.screenshot(target);
  }
}
