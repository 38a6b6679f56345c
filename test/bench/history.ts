import { statSync } from 'node:fs';
import { join } from 'node:path';
import { earbar } from '../support/cli.ts';
import { button } from '../support/driving.ts';
import { data } from '../support/places.ts';
import { hasElectron, inBrowser, onDesktop } from '../support/shells.ts';
import { median, repeat, timeMs, type Figure } from './measure.ts';
import { readyToPaint } from './painting.ts';
import { addStrokes } from './journals.ts';

const JUMPS = 20;
const FEWER = 10_000;

/** In the page: from the slider's move until the frame after the banner names that step. */
async function timeJump(step: number) {
  const slider = document.querySelector('[aria-label=Timeline]');
  const banner = () => document.querySelector('[aria-label="An earlier moment"] strong');
  const start = performance.now();
  slider.value = step;
  slider.dispatchEvent(new Event('input'));
  while (!banner()?.textContent.endsWith(` ${step}`)) await new Promise((go) => setTimeout(go, 2));
  await new Promise((go) => requestAnimationFrame(() => setTimeout(go)));
  return performance.now() - start;
}

async function* jumps(folder: string, path: string, strokes: number): AsyncGenerator<Figure> {
  const when = `${strokes.toLocaleString('en-US')} strokes`;
  const { page, stop } = await (hasElectron ? onDesktop : inBrowser)(folder, [path]);
  await readyToPaint(page);
  await button(page, 'Review').click();
  const listMs = await timeMs(async () => {
    await page.getByRole('tab', { name: 'History' }).click();
    await page
      .getByRole('button', { name: /^Paint/ })
      .first()
      .waitFor();
  });
  // Steps by the golden ratio fall all over the history, and anywhere between two checkpoints.
  const jumpsWithin = (steps: number) =>
    repeat(JUMPS, async (n) => {
      await page.waitForTimeout(1000);
      return page.evaluate(timeJump, 2 + Math.floor(steps * ((n * 0.618034) % 1)));
    });
  const times = await jumpsWithin(strokes);
  // Random strokes shred the atlas, so only the same moments tell what the history's length costs.
  const early = strokes > FEWER ? await jumpsWithin(FEWER) : null;
  await button(page, 'Back to now').click();
  await button(page, 'Curate').click();
  await stop();
  yield { what: `History tab listed, ${when}`, value: listMs, unit: 'ms' };
  yield { what: `Jump to a moment, median, ${when}`, value: median(times), unit: 'ms' };
  yield { what: `  slowest of ${JUMPS}`, value: Math.max(...times), unit: 'ms', atMost: 500 };
  if (early) {
    const what = '  the moments of the shorter history, median';
    yield { what, value: median(early), unit: 'ms' };
    yield { what: '  slowest', value: Math.max(...early), unit: 'ms', atMost: 500 };
  }
  yield { what: '  project', value: statSync(path).size / 1e6, unit: 'MB' };
}

export async function* history(folder: string): AsyncGenerator<Figure> {
  const path = join(folder, 'bench.earbar');
  earbar('project', 'create', path, data.t1, data.sarm);
  await addStrokes(path, FEWER, 1);
  yield* jumps(folder, path, FEWER);
  await addStrokes(path, 90_000, 2);
  yield* jumps(folder, path, 100_000);
}
