import { join } from 'node:path';
import { button, chooseLabel, drag, goTo } from '../support/driving.ts';
import { data, newFolder } from '../support/places.ts';
import { closeAndOpen, countResources, heapMb, settled } from '../support/scenes.ts';
import { inBrowser } from '../support/shells.ts';
import { median, repeat, type Figure } from './measure.ts';

const [WARM_UP, ROUNDS] = [3, 50];

/** An image as a volume, an atlas as meshes and a hemisphere, removed and brought back. */
export async function* leaking(): AsyncGenerator<Figure> {
  const folder = newFolder();
  const pial = join(data.folder, 'yerkes19/MacaqueYerkes19.L.pial.32k_fs_LR.surf.gii');
  const { page, stop } = await inBrowser(folder.path, [data.stripped, data.sarm05, pial]);
  try {
    // Software GL pays for a volume by the pixel.
    await page.setViewportSize({ width: 720, height: 480 });
    await page.getByRole('tab', { name: 'Labels' }).click();
    await page.getByRole('group', { name: 'Level' }).getByText('2').click();
    await page.getByLabel('Show structures').check();
    await button(page, 'Volume').click();
    await settled(page);
    const resources = await countResources(page);
    async function heldAfter(rounds: number) {
      for (let n = 0; n < rounds; n++) await closeAndOpen(page);
      const counts = Object.values<number>({ ...(await resources()), tasks: 0 });
      return { mb: await heapMb(page), objects: counts.reduce((a, b) => a + b) };
    }
    const [before, after] = [await heldAfter(WARM_UP), await heldAfter(ROUNDS)];
    const what = `Close and open all layers ${ROUNDS} times: WebGL objects and workers gained`;
    yield { what, value: after.objects - before.objects, unit: '', atMost: 0 };
    yield { what: "  the page's heap before", value: before.mb, unit: 'MB' };
    // One leaked copy of the smallest layer in each round would be a hundred.
    yield { what: '  gained', value: after.mb - before.mb, unit: 'MB', atMost: 5 };
  } finally {
    await stop();
    folder.remove();
  }
}

/** From the release of a stroke until the page has the new mesh, with all of SARM in the 3D view. */
export async function* following(folder: string): AsyncGenerator<Figure> {
  const { page, stop } = await inBrowser(folder, [data.t1, data.sarm]);
  try {
    await page.addInitScript(() => {
      let released = 0;
      addEventListener('pointerup', ({ timeStamp }) => (released = timeStamp), true);
      window.Worker = class extends Worker {
        constructor(...given) {
          super(...given);
          this.addEventListener(
            'message',
            () => (window.remeshedMs = performance.now() - released),
          );
        }
      };
    });
    await page.reload();
    await chooseLabel(page, 'putamen');
    await goTo(page, [-12, 20, 17]);
    await button(page, 'Brush').click();
    await button(page, 'All structures and surfaces').click();
    const times = await repeat(7, async (n) => {
      // A frame of that many triangles takes software GL seconds, and would be timed too.
      await page.waitForTimeout(1500);
      await settled(page);
      await page.screenshot();
      await page.evaluate(() => (window.remeshedMs = 0));
      await drag(page, 'Coronal', [
        [0, n - 3],
        [-7, n - 3],
      ]);
      return (await page.waitForFunction(() => window.remeshedMs)).jsonValue();
    });
    yield {
      what: 'Stroke released to the putamen remeshed',
      value: median(times),
      unit: 'ms',
      atMost: 150,
    };
  } finally {
    await stop();
  }
}
