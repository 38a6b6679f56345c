import { statSync } from 'node:fs';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { beginStroke, extendStroke, strokePatch } from '../../core/labels/brush.ts';
import { unpackLayer } from '../../main/project/exporting.ts';
import { readPacked } from '../../main/project/layers.ts';
import { Project } from '../../main/project/project.ts';
import { earbar } from '../support/cli.ts';
import { stored } from '../support/driving.ts';
import { data } from '../support/places.ts';
import { nextWrite } from '../support/projects.ts';
import { inBrowser } from '../support/shells.ts';
import { percentile, repeat, type Figure } from './measure.ts';
import { readyToPaint } from './painting.ts';

/** An ordinary stroke is a 2 mm brush dragged some 5 mm within the subcortex; every fourth is a ball. */
async function addStrokes(path: string, count: number, seed: number) {
  const project = new Project(path);
  const { grid, ids, table } = unpackLayer(project.read((db) => readPacked(db, 2)));
  const random = await fc.sample(fc.nat(999), { numRuns: 6 * count, seed, unbiased: true });
  const between = (low, high) => low + ((high - low) * random.pop()) / 1000;
  for (let n = 0; n < count; n++) {
    const { id } = table.labels[Math.floor(between(0, table.labels.length))];
    const stroke = beginStroke(grid, ids, {
      id,
      radiusMm: 1,
      flatAxis: n % 4 ? 1 : null,
      mayReplace: () => true,
    });
    const [x, y, z] = [between(-18, 18), between(0, 28), between(5, 22)];
    extendStroke(stroke, [x, y, z]);
    extendStroke(stroke, [x + between(-6, 6), y, z + between(-6, 6)]);
    project.commit(nextWrite(project), {
      title: 'Paint',
      changes: [{ kind: 'voxels', layer: 2, patch: strokePatch(stroke) }],
    });
  }
  project.close();
}

/** From the release or the key until the status bar says that all is on the disk. */
function installTimer() {
  const status = document.querySelector('[aria-label=Storage]');
  let start = 0;
  for (const type of ['pointerup', 'keydown'])
    addEventListener(type, () => (start = performance.now()), true);
  window.times = [];
  new MutationObserver(() => {
    if (status.textContent.includes('All on disk')) window.times.push(performance.now() - start);
  }).observe(status, { subtree: true, childList: true, characterData: true });
}

async function* timeInApp(folder: string, path: string, when: string): AsyncGenerator<Figure> {
  const { page, stop } = await inBrowser(folder, [path]);
  const place = await readyToPaint(page);
  await page.evaluate(installTimer);
  const measure = async (act) => {
    await repeat(100, async (n) => {
      await act(n);
      // Pauses of all lengths, so that some steps meet the 3D view catching up.
      await page.waitForTimeout(60 + ((n * 37) % 400));
      await stored(page);
    });
    return percentile(await page.evaluate(() => window.times.splice(0)), 0.95);
  };
  const strokeMs = await measure(async (n) => {
    const [x, z] = [-25 + 5 * (n % 10), -18 + 2.5 * Math.floor(n / 10)];
    await page.mouse.move(...place(x, z));
    await page.mouse.down();
    await page.mouse.move(...place(x + 4.5, z + 1), { steps: 4 });
    await page.waitForTimeout(50);
    await page.mouse.up();
  });
  const undoMs = await measure(() => page.keyboard.press('Control+z'));
  await stop();
  yield {
    what: `Stroke released to stored, 95th percentile, ${when}`,
    value: strokeMs,
    unit: 'ms',
    atMost: 20,
  };
  yield { what: `Undo, 95th percentile, ${when}`, value: undoMs, unit: 'ms', atMost: 20 };
}

export async function* storing(folder: string): AsyncGenerator<Figure> {
  const path = join(folder, 'bench.earbar');
  earbar('project', 'create', path, data.t1, data.sarm);
  yield* timeInApp(folder, path, 'new project');
  const before = statSync(path).size;
  await addStrokes(path, 1000, 1);
  yield {
    what: 'Project growth for 1,000 strokes',
    value: (statSync(path).size - before) / 1e6,
    unit: 'MB',
    atMost: 2,
  };
  await addStrokes(path, 9000, 2);
  yield* timeInApp(folder, path, 'after 10,000 strokes');
}
