import type { Page } from '@playwright/test';
import { button, chooseLabel, goTo, ruler, stored } from '../support/driving.ts';
import { data } from '../support/places.ts';
import { inBrowser } from '../support/shells.ts';
import { median, percentile, repeat, type Figure } from './measure.ts';

/** From the pointer's event until the pixels can be read back, which waits for software GL. */
function installTimer() {
  let start = 0;
  addEventListener('pointermove', () => (start = performance.now()), true);
  const canvas = document.querySelector('[aria-label="Coronal view"] canvas');
  const gl = canvas.getContext('webgl2');
  window.nextFrame = () =>
    new Promise((resolve) => {
      const read = () => {
        gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
        resolve(performance.now() - start);
      };
      canvas.parentElement.addEventListener('drawn', read, { once: true });
    });
}

async function timeMoves(page: Page, count: number, to: (n: number) => readonly [number, number]) {
  await page.mouse.move(...to(-1));
  await page.mouse.down();
  const times = await repeat(count, async (n) => {
    await page.waitForTimeout(40);
    await page.evaluate(() => void (window.frame = window.nextFrame()));
    await page.mouse.move(...to(n));
    return page.evaluate(() => window.frame);
  });
  await page.mouse.up();
  await stored(page);
  await page.waitForTimeout(1500);
  return times;
}

export async function readyToPaint(page: Page) {
  await chooseLabel(page, 'claustrum');
  await goTo(page, [0, 20, 25]);
  await button(page, 'Brush').click();
  await page.waitForTimeout(3000);
  return ruler(page, 'Coronal');
}

async function measure(folder: string, atlas: string) {
  const { page, stop } = await inBrowser(folder, [data.t1, atlas]);
  await page.setViewportSize({ width: 1920, height: 1080 });
  const place = await readyToPaint(page);
  await page.evaluate(installTimer);
  const path = (n: number) => place(-25 + 0.8 * n, 4 * Math.sin(n / 4));
  const painting = await timeMoves(page, 60, path);
  // The same moves without an edit: each asks the stage to draw what it already holds.
  await page.evaluate(() => {
    const canvas = document.querySelector('[aria-label="Coronal view"] canvas');
    const redraw = () => canvas.dispatchEvent(new Event('redraw', { bubbles: true }));
    addEventListener('pointermove', redraw, true);
  });
  const idle = await timeMoves(page, 60, path);
  await stop();
  return { painting, idle };
}

export async function* painting(folder: string): AsyncGenerator<Figure> {
  const { painting, idle } = await measure(folder, data.sarm);
  const large = await measure(folder, data.sarmFullHead);
  yield { what: 'Redraw without an edit', value: median(idle), unit: 'ms' };
  yield {
    what: 'Pointer move to drawn frame while painting',
    value: median(painting),
    unit: 'ms',
    atMost: 40,
  };
  yield { what: '  95th percentile', value: percentile(painting, 0.95), unit: 'ms', atMost: 40 };
  yield {
    what: '  against the redraw',
    value: median(painting) / median(idle),
    unit: 'x',
    atMost: 1.5,
  };
  yield {
    what: '  on the 400x400x300 SARM',
    value: median(large.painting),
    unit: 'ms',
    atMost: 40,
  };
  yield {
    what: '  that against the smaller, with a tenth for noise',
    value: median(large.painting) / median(painting),
    unit: 'x',
    atMost: 1.1,
  };
}
