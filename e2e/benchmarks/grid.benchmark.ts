import { addReports, writeSite } from '../support/sample-fleet';
import { expect, test } from '../support/test';
import { duration, median, percentile, record } from './support/figures';
import { timeAfterClick } from './support/page-timing';

/** Scrolls down and across on every frame, as a fast wheel does, and gives the times between the frames. */
async function scroll(grid: HTMLElement) {
  const stamps = [];
  while (stamps.length <= 300) {
    stamps.push(await new Promise(requestAnimationFrame));
    grid.scrollBy(4, 40);
  }
  return stamps.slice(1).map((stamp, index) => stamp - stamps[index]);
}

test('the grid of 2,000 nodes by 100 instances', async ({ folder, launch }) => {
  const site = await writeSite(folder);
  await addReports(folder, 2000, 100);
  const { page } = await launch({ args: [site] });
  const fleet = page.getByRole('button', { name: 'Fleet', exact: true });
  record('Grid of 2,000 by 100: drawn', { value: await timeAfterClick(fleet, '[role=gridcell]'), unit: 'ms' });

  await page.getByRole('checkbox', { name: 'Group alike' }).uncheck();
  const grid = page.getByRole('grid', { name: 'Compliance' });
  await expect(grid).toHaveAttribute('aria-rowcount', '2001');
  const frames = await grid.evaluate(scroll);
  expect(await grid.evaluate(({ scrollTop }) => scrollTop)).toBeGreaterThan(10_000);

  const from = `median ${duration(median(frames))}, longest ${duration(Math.max(...frames))}`;
  const value = percentile(frames, 0.95);
  record('Grid of 2,000 by 100: 95% of frames while scrolling', { value, unit: 'ms', atMost: 34, from });
});
