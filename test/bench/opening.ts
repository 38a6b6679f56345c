import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { earbar } from '../support/cli.ts';
import { drag, menu, previewAndApply } from '../support/driving.ts';
import { data } from '../support/places.ts';
import { hasElectron, inBrowser, onDesktop } from '../support/shells.ts';
import { median, repeat, type Figure } from './measure.ts';
import { readyToPaint } from './painting.ts';

/** From the click, or without one from the page's start, until all three slices have been drawn with every layer, and read back. */
export function timeOpening(row?: HTMLElement) {
  return new Promise<number>((resolve) => {
    const start = row ? performance.now() : 0;
    const drawn = new Set();
    addEventListener('drawn', ({ target }) => {
      if (target.closest('[aria-busy=true], [aria-label="3D view"]')) return;
      const gl = target.querySelector('canvas').getContext('webgl2');
      gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
      if (drawn.add(target).size === 3) resolve(performance.now() - start);
    });
    row?.click();
  });
}

export async function* opening(folder: string): AsyncGenerator<Figure> {
  const path = join(folder, 'bench.earbar');
  earbar('project', 'create', path, data.t1, data.sarm);
  const first = await inBrowser(folder, [path]);
  await menu(first.page, 'File', 'Close project');
  await first.stop();
  for (const [name, start] of Object.entries({
    browser: inBrowser,
    ...(hasElectron && { desktop: onDesktop }),
  })) {
    const times = await repeat(3, async () => {
      const { page, stop } = await start(folder, []);
      await page.waitForTimeout(1500);
      return page
        .getByRole('button', { name: /^bench/ })
        .evaluate(timeOpening)
        .finally(stop);
    });
    yield {
      what: `Open a project to first drawn slices, ${name}`,
      value: median(times) / 1000,
      unit: 's',
      atMost: 1.5,
    };
  }
}

/** Proportional set sizes, which count a page that processes share only once. Linux only. */
function megabytes(pid: number): number {
  const own = Number(/^Pss:\s+(\d+)/m.exec(readFileSync(`/proc/${pid}/smaps_rollup`, 'utf8'))![1]);
  const children = readdirSync(`/proc/${pid}/task`).flatMap((task) =>
    readFileSync(`/proc/${pid}/task/${task}/children`, 'utf8').split(' ').filter(Boolean),
  );
  return children.reduce((sum, child) => sum + megabytes(Number(child)), (own * 1024) / 1e6);
}

export async function* memory(folder: string): AsyncGenerator<Figure> {
  if (process.platform !== 'linux') return;
  for (const [name, start] of Object.entries({
    browser: inBrowser,
    ...(hasElectron && { desktop: onDesktop }),
  })) {
    const { page, pids, stop } = await start(folder, [data.t1, data.charm, data.sarm]);
    const total = () => pids.reduce((sum, pid) => sum + megabytes(pid), 0);
    await readyToPaint(page);
    yield {
      what: `Memory with a T1, CHARM and SARM open, ${name}`,
      value: total(),
      unit: 'MB',
      atMost: 1000,
    };
    await drag(page, 'Coronal', [
      [-5, 0],
      [-15, 5],
    ]);
    for (const operation of ['Mirror', 'Smooth']) await previewAndApply(page, operation);
    await page.waitForTimeout(3000);
    yield {
      what: '  after painting, mirroring and smoothing',
      value: total(),
      unit: 'MB',
      atMost: 1000,
    };
    await stop();
  }
}
