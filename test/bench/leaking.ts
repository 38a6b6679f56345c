import { join } from 'node:path';
import { button } from '../support/driving.ts';
import { data, newFolder } from '../support/places.ts';
import { closeAndOpen, countResources, settled } from '../support/scenes.ts';
import { inBrowser } from '../support/shells.ts';
import type { Figure } from './measure.ts';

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
    const session = await page.context().newCDPSession(page);
    async function heldAfter(rounds: number) {
      for (let n = 0; n < rounds; n++) await closeAndOpen(page);
      for (let n = 0; n < 3; n++) await session.send('HeapProfiler.collectGarbage');
      const { usedSize, backingStorageSize } = await session.send('Runtime.getHeapUsage');
      const counts = Object.values<number>({ ...(await resources()), tasks: 0 });
      return { mb: (usedSize + backingStorageSize) / 1e6, objects: counts.reduce((a, b) => a + b) };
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
