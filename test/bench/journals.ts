import * as fc from 'fast-check';
import { beginStroke, extendStroke } from '../../core/labels/brush.ts';
import { appendRun, applyPatch, forEachRun, mergePatches } from '../../core/labels/patch.ts';
import { applyChanges } from '../../main/project/changes.ts';
import { keeperFor, markWhole, STRETCH, stretchOf } from '../../main/project/checkpoints.ts';
import { unpackLayer } from '../../main/project/exporting.ts';
import { lastRevision } from '../../main/project/journal.ts';
import { readPacked } from '../../main/project/layers.ts';
import { packChange } from '../../main/project/packing.ts';
import { Project } from '../../main/project/project.ts';

const SHAPES = 64;

/** Strokes as the part "storing" draws them, but a few real ones are moved about the subcortex. */
async function strokesOn({ grid, ids, table }, count: number, seed: number) {
  const random = await fc.sample(fc.nat(9999), {
    numRuns: 4 * count + 2 * SHAPES,
    seed,
    unbiased: true,
  });
  const within = (reach: number) => reach * (random.pop() / 5000 - 1);
  const blank = new Uint8Array(ids.length);
  const shapes = Array.from({ length: SHAPES }, (_, n) => {
    const stroke = beginStroke(grid, blank, { id: 1, flatAxis: n % 4 ? 1 : null });
    const ends = [
      [0, 14, 13.5],
      [within(6), 14, 13.5 + within(6)],
    ];
    return mergePatches(...ends.map((point) => extendStroke(stroke, point, 1)));
  });
  const [nx, ny] = grid.dims;
  return (n: number) => {
    const { id } = table.labels[random.pop() % table.labels.length];
    const [i, j, k] = [18, 14, 8.5].map((mm) => Math.round(within(mm) / grid.affine[0]));
    const runs: number[] = [];
    forEachRun(shapes[n % SHAPES], (start, length) => {
      const first = start + i + nx * (j + ny * k);
      for (let at = first; at < first + length; at++)
        if (ids[at] !== id) appendRun(runs, at, 1, ids[at], id);
    });
    const patch = Uint32Array.from(runs);
    applyPatch(ids, patch);
    return { kind: 'voxels' as const, layer: 2, patch };
  };
}

/** Writes the rows that committing each stroke would, but packs a chunk once for a whole stretch. */
export async function addStrokes(path: string, count: number, seed: number) {
  const project = new Project(path);
  const stroke = await strokesOn(unpackLayer(project.read((db) => readPacked(db, 2))), count, seed);
  project.write((db) => {
    const row = db.prepare(
      `INSERT INTO journal VALUES (@n, @time, 'bench', 'edit', 'Paint', @n, @n, NULL, '', NULL)`,
    );
    const body = db.prepare(`INSERT INTO changes VALUES (?, 0, 2, 'voxels', ?)`);
    const last = lastRevision(db) + count;
    for (let first = lastRevision(db) + 1; first <= last; first = lastRevision(db) + 1) {
      const changes = [];
      for (let n = first; n <= Math.min(last, stretchOf(first) + STRETCH); n++) {
        changes.push(stroke(n));
        // A stroke every five seconds, and a night after each thousand.
        row.run({ n, time: Date.UTC(2026, 0, 1 + Math.floor(n / 1000), 9, 0, 5 * (n % 1000)) });
        body.run(n, packChange(changes.at(-1)));
      }
      markWhole(db, stretchOf(first));
      applyChanges(db, changes, keeperFor(db, first));
    }
  });
  project.close();
}
