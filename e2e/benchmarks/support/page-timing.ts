import { expect, type Locator, type Page } from '@playwright/test';

/** The longest task of the page, in processor time, which other work on the machine does not lengthen. */
export async function longestTaskDuring(page: Page, work: () => Promise<void>) {
  const session = await page.context().newCDPSession(page);
  const events = [];
  session.on('Tracing.dataCollected', ({ value }) => events.push(...value));
  await session.send('Tracing.start', { categories: 'toplevel,__metadata' });
  await work();
  const complete = new Promise((resolve) => session.once('Tracing.tracingComplete', resolve));
  await session.send('Tracing.end');
  await complete;
  const thread = events.find(({ name, args }) => name === 'thread_name' && args.name === 'CrRendererMain');
  const tasks = events.filter(({ pid, tid, tdur }) => pid === thread.pid && tid === thread.tid && tdur);
  expect(tasks).not.toHaveLength(0);
  return tasks.reduce((longest, { tdur }) => Math.max(longest, tdur), 0) / 1000;
}

/** The time of day at the first frame with such an element. A locator would poll too seldom, and slow the page. */
export async function whenDrawn(page: Page, selector: string, text = '') {
  const drawn = await page.waitForFunction(
    ([selector, text]) =>
      [...document.querySelectorAll(selector)].some((each) => each.textContent.includes(text)) && Date.now(),
    [selector, text],
    { timeout: 120_000 },
  );
  return Number(await drawn.jsonValue());
}

/** From a click until the first frame with such an element. */
export async function timeAfterClick(target: Locator, selector: string, text?: string) {
  await expect(target).toBeEnabled();
  const start = await target.evaluate((element: HTMLElement) => {
    setTimeout(() => element.click());
    return Date.now();
  });
  return (await whenDrawn(target.page(), selector, text)) - start;
}
