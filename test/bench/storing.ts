import { statSync } from 'node:fs';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { beginStroke, extendStroke } from '../../core/labels/brush.ts';
import { applyPatch, mergePatches, netPatch } from '../../core/labels/patch.ts';
import { unpackLayer } from '../../main/project/exporting.ts';
import { readPacked } from '../../main/project/layers.ts';
import { Project } from '../../main/project/project.ts';
import { earbar } from '../support/cli.ts';
import { data } from '../support/places.ts';
import { nextWrite } from '../support/projects.ts';
import { hasElectron, inBrowser, onDesktop } from '../support/shells.ts';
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
    const stroke = beginStroke(grid, ids, { id, flatAxis: n % 4 ? 1 : null });
    const [x, y, z] = [between(-18, 18), between(0, 28), between(5, 22)];
    const path = [
      [x, y, z],
      [x + between(-6, 6), y, z + between(-6, 6)],
    ];
    const wishes = path.map((point) => extendStroke(stroke, point, 1));
    applyPatch(ids, mergePatches(...wishes));
    project.commit(nextWrite(project), {
      title: 'Paint',
      changes: [{ kind: 'voxels', layer: 2, patch: netPatch(ids, wishes) }],
    });
  }
  project.close();
}

/**
 * From the release until the status bar says that all is on the disk, and from the key until the
 * undo is stored and the page's voxels have changed, which is when it asks for the next frame.
 */
function installTimer() {
  const status = document.querySelector('[aria-label=Storage]');
  let pending: Event | null = null;
  const finish = (type) => {
    if (pending?.type !== type) return;
    window.times.push(performance.now() - pending.timeStamp);
    pending = null;
  };
  window.times = [];
  addEventListener('pointerup', (event) => (pending = event), true);
  addEventListener('keydown', (event) => event.key === 'z' && (pending = event), true);
  new MutationObserver(
    () => status.textContent.includes('All on disk') && finish('pointerup'),
  ).observe(status, { subtree: true, childList: true, characterData: true });
  const request = requestAnimationFrame;
  window.requestAnimationFrame = (draw) => (finish('keydown'), request(draw));
}

async function* timeInApp(folder: string, path: string, when: string): AsyncGenerator<Figure> {
  const { page, stop } = await (hasElectron ? onDesktop : inBrowser)(folder, [path]);
  const place = await readyToPaint(page);
  await page.evaluate(installTimer);
  const measure = async (act) => {
    await repeat(100, async (n) => {
      await act(n);
      await page.waitForTimeout(60 + ((n * 37) % 200));
    });
    const times = await page.evaluate(() => window.times.splice(0));
    if (times.length < 90) throw new Error(`Only ${times.length} of 100 steps were timed.`);
    return percentile(times, 0.95);
  };
  const stroke = (holdMs: number) => async (n) => {
    const [x, z] = [-25 + 5 * (n % 10), -18 + 2.5 * Math.floor(n / 10)];
    await page.mouse.move(...place(x, z));
    await page.mouse.down();
    await page.mouse.move(...place(x + 4.5, z + 1), { steps: 4 });
    await page.waitForTimeout(holdMs);
    await page.mouse.up();
  };
  const hastyMs = await measure(stroke(50));
  const undoMs = await measure(() => page.keyboard.press('Control+z'));
  const strokeMs = await measure(stroke(200));
  await stop();
  yield {
    what: `Stroke released to stored, 95th percentile, ${when}`,
    value: strokeMs,
    unit: 'ms',
    atMost: 20,
  };
  yield {
    what: '  released while software GL still draws',
    value: hastyMs,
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
