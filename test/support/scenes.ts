import type { Page } from '@playwright/test';
import { viewOf } from './driving.ts';

/** Waits until nothing is being meshed or computed, and the 3D view has stopped drawing. */
export async function settled(page: Page) {
  await page.evaluate(
    () =>
      new Promise<void>((resolve) => {
        let timer;
        const wait = () => {
          clearTimeout(timer);
          timer = setTimeout(() => {
            if (document.querySelector('[aria-busy=true], .job')) return wait();
            removeEventListener('drawn', wait);
            resolve();
          }, 300);
        };
        addEventListener('drawn', wait);
        requestAnimationFrame(wait);
      }),
  );
}

/** Places in the 3D view, from its middle and by its scale bar, right and up in mm. */
export async function sceneRuler(page: Page) {
  await settled(page);
  const view = viewOf(page, '3D');
  const { x, y, width, height } = (await view.boundingBox())!;
  const bar = view.locator('.scale');
  const perMm = (await bar.boundingBox())!.width / parseFloat((await bar.textContent())!);
  return (rightMm: number, upMm: number) =>
    [x + width / 2 + rightMm * perMm, y + height / 2 - upMm * perMm] as const;
}

export async function cursorOf(page: Page) {
  const text = await page.getByRole('textbox', { name: 'Cursor', exact: true }).inputValue();
  return text.split(',').map(Number);
}

/** From the next load on, counts what the page holds on the graphics card, and its workers and their tasks. */
export async function countResources(page: Page) {
  await page.addInitScript(() => {
    const counts = (window.resources = { Worker: 0, tasks: 0 });
    const gl = WebGL2RenderingContext.prototype;
    for (const kind of [
      'Buffer',
      'Texture',
      'VertexArray',
      'Framebuffer',
      'Renderbuffer',
      'Program',
    ]) {
      const [create, remove, live] = [gl[`create${kind}`], gl[`delete${kind}`], new WeakSet()];
      counts[kind] = 0;
      gl[`create${kind}`] = function () {
        const made = create.call(this);
        live.add(made);
        counts[kind]++;
        return made;
      };
      gl[`delete${kind}`] = function (made) {
        if (made && live.delete(made)) counts[kind]--;
        remove.call(this, made);
      };
    }
    window.Worker = class extends Worker {
      constructor(...given) {
        super(...given);
        counts.Worker++;
      }
      postMessage(...given) {
        counts.tasks++;
        super.postMessage(...given);
      }
      terminate() {
        counts.Worker--;
        super.terminate();
      }
    };
  });
  await page.reload();
  return () => page.evaluate(() => window.resources);
}

/** Removes every layer and surface, and brings them back by undoing. */
export async function closeAndOpen(page: Page) {
  let steps = 0;
  for (const name of ['Remove layer', 'Remove surface']) {
    const remove = page.getByRole('button', { name, exact: true, disabled: false }).first();
    for (; await remove.count(); steps++) await remove.click();
  }
  await settled(page);
  for (; steps > 0; steps--) await page.keyboard.press('Control+z');
  await settled(page);
}

/** What the page's objects and arrays hold, once the garbage is collected. */
export async function heapMb(page: Page) {
  const session = await page.context().newCDPSession(page);
  for (let n = 0; n < 3; n++) await session.send('HeapProfiler.collectGarbage');
  const { usedSize, backingStorageSize } = await session.send('Runtime.getHeapUsage');
  return (usedSize + backingStorageSize) / 1e6;
}
